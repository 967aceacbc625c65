ALTER TABLE `conversations` ADD `gist` text DEFAULT '' NOT NULL;--> statement-breakpoint
ALTER TABLE `conversations` ADD `speakers` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
ALTER TABLE `conversations` ADD `said_from` integer;--> statement-breakpoint
ALTER TABLE `conversations` ADD `said_to` integer;--> statement-breakpoint
ALTER TABLE `conversations` ADD `summary_format` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
-- The next cycle writes each conversation's summaries anew, and with them its gist.
UPDATE conversations SET
  due_at = 0,
  said_from = (SELECT min(from_time) FROM nodes WHERE conversation = conversations.key AND child_id IS NULL),
  said_to = (SELECT max(to_time) FROM nodes WHERE conversation = conversations.key AND child_id IS NULL);--> statement-breakpoint
CREATE INDEX conversations_dated ON conversations (coalesce(said_to, updated_at), id);--> statement-breakpoint
CREATE INDEX conversations_agent_dated ON conversations (agent, coalesce(said_to, updated_at), id) WHERE agent IS NOT NULL;
