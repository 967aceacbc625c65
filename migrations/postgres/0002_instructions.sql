ALTER TABLE "conversations" ADD COLUMN "instructions" text DEFAULT '[]' NOT NULL;--> statement-breakpoint
CREATE INDEX "conversations_instructed" ON "conversations" USING btree ("agent","created_at","id") WHERE instructions <> '[]';--> statement-breakpoint
ALTER TABLE "conversations" ALTER "instructions" SET STATISTICS 0;
