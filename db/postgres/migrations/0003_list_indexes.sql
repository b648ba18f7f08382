CREATE INDEX "comments_post_created" ON "comments" USING btree ("post_id","created_at");--> statement-breakpoint
CREATE INDEX "notices_newest" ON "notices" USING btree ("member_id","id");