CREATE INDEX `comments_post_created` ON `comments` (`post_id`,`created_at`);--> statement-breakpoint
CREATE INDEX `notices_newest` ON `notices` (`member_id`,`id`);