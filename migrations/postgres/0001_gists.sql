ALTER TABLE "conversations" ADD COLUMN "gist" text collate "C" DEFAULT '' NOT NULL;--> statement-breakpoint
ALTER TABLE "conversations" ADD COLUMN "speakers" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "conversations" ADD COLUMN "said_from" double precision;--> statement-breakpoint
ALTER TABLE "conversations" ADD COLUMN "said_to" double precision;--> statement-breakpoint
ALTER TABLE "conversations" ADD COLUMN "summary_format" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "conversations" ALTER "gist" SET STATISTICS 0, ALTER "speakers" SET STATISTICS 0;--> statement-breakpoint
-- The next cycle writes each conversation's summaries anew, and with them its gist.
UPDATE conversations SET
  due_at = 0,
  said_from = (SELECT min(from_time) FROM nodes WHERE conversation = conversations.key AND child_id IS NULL),
  said_to = (SELECT max(to_time) FROM nodes WHERE conversation = conversations.key AND child_id IS NULL);--> statement-breakpoint
CREATE INDEX conversations_dated ON conversations (coalesce(said_to, updated_at), id);--> statement-breakpoint
CREATE INDEX conversations_agent_dated ON conversations (agent, coalesce(said_to, updated_at), id) WHERE agent IS NOT NULL;
