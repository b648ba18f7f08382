CREATE TABLE `post_flags` (
	`post_id` integer NOT NULL,
	`member_id` integer NOT NULL,
	`reason` text NOT NULL,
	`created_at` integer NOT NULL,
	`settled_at` integer,
	PRIMARY KEY(`post_id`, `member_id`),
	FOREIGN KEY (`post_id`) REFERENCES `posts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `post_flags_open` ON `post_flags` (`settled_at`);--> statement-breakpoint
ALTER TABLE `comments` ADD `returned_version` integer;--> statement-breakpoint
ALTER TABLE `log_items` ADD `arrival_before` integer;--> statement-breakpoint
ALTER TABLE `outbox` ADD `failing_since` integer;--> statement-breakpoint
ALTER TABLE `outbox` ADD `last_error` text;--> statement-breakpoint
-- The table is rebuilt, because an added column would come after the long texts, and be slow to read.
CREATE TABLE `new_posts` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`author_id` integer,
	`author_name` text,
	`status` text NOT NULL,
	`created_at` integer NOT NULL,
	`edited_at` integer,
	`active_at` integer NOT NULL,
	`locked_at` integer,
	`removed_at` integer,
	`held_at` integer,
	`hold_reason` text,
	`text_removed_at` integer,
	`erased_at` integer,
	`revision` integer DEFAULT 0 NOT NULL,
	`comment_count` integer DEFAULT 0 NOT NULL,
	`version` integer DEFAULT 0 NOT NULL,
	`content_version` integer DEFAULT 0 NOT NULL,
	`rearranged_version` integer DEFAULT 0 NOT NULL,
	`import_key` text,
	`url` text,
	`url_key` text,
	`embed_key` text,
	`title` text NOT NULL,
	`format` text DEFAULT 'markdown' NOT NULL,
	`html` text NOT NULL,
	`body` text NOT NULL,
	FOREIGN KEY (`author_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
INSERT INTO `new_posts` (`id`, `author_id`, `author_name`, `status`, `created_at`, `edited_at`, `active_at`, `locked_at`, `removed_at`, `erased_at`, `revision`, `comment_count`, `version`, `content_version`, `rearranged_version`, `import_key`, `url`, `url_key`, `embed_key`, `title`, `format`, `html`, `body`) SELECT `id`, `author_id`, `author_name`, `status`, `created_at`, `edited_at`, `active_at`, `locked_at`, `removed_at`, `erased_at`, `revision`, `comment_count`, `version`, `content_version`, `rearranged_version`, `import_key`, `url`, `url_key`, `embed_key`, `title`, `format`, `html`, `body` FROM `posts`;--> statement-breakpoint
DROP TABLE `posts`;--> statement-breakpoint
ALTER TABLE `new_posts` RENAME TO `posts`;--> statement-breakpoint
CREATE UNIQUE INDEX `posts_importKey_unique` ON `posts` (`import_key`);--> statement-breakpoint
CREATE INDEX `posts_new` ON `posts` (`status`,`created_at`);--> statement-breakpoint
CREATE INDEX `posts_active` ON `posts` (`status`,`active_at`);--> statement-breakpoint
CREATE INDEX `posts_discussed` ON `posts` (`status`,`comment_count`);--> statement-breakpoint
CREATE INDEX `posts_author` ON `posts` (`author_id`,`created_at`);--> statement-breakpoint
CREATE INDEX `posts_url` ON `posts` (`url_key`);--> statement-breakpoint
CREATE INDEX `posts_embed` ON `posts` (`embed_key`);--> statement-breakpoint
CREATE INDEX `posts_held` ON `posts` (`held_at`) WHERE held_at is not null;