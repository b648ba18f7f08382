CREATE TABLE `muted_members` (
	`member_id` integer NOT NULL,
	`muted_id` integer NOT NULL,
	PRIMARY KEY(`member_id`, `muted_id`),
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`muted_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `muted_members_muted` ON `muted_members` (`muted_id`);--> statement-breakpoint
CREATE TABLE `post_pins` (
	`post_id` integer PRIMARY KEY NOT NULL,
	`pinned_at` integer NOT NULL,
	FOREIGN KEY (`post_id`) REFERENCES `posts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `post_tags` (
	`post_id` integer NOT NULL,
	`tag` text NOT NULL,
	PRIMARY KEY(`post_id`, `tag`),
	FOREIGN KEY (`post_id`) REFERENCES `posts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `post_tags_tag` ON `post_tags` (`tag`,`post_id`);--> statement-breakpoint
CREATE TABLE `saved_comments` (
	`member_id` integer NOT NULL,
	`comment_id` integer NOT NULL,
	`saved_at` integer NOT NULL,
	PRIMARY KEY(`member_id`, `comment_id`),
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`comment_id`) REFERENCES `comments`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `saved_comments_comment` ON `saved_comments` (`comment_id`);--> statement-breakpoint
CREATE TABLE `tag_aliases` (
	`alias` text PRIMARY KEY NOT NULL,
	`tag` text NOT NULL
);
--> statement-breakpoint
ALTER TABLE `members` ADD `avatar` text;--> statement-breakpoint
ALTER TABLE `members` ADD `bio` text;--> statement-breakpoint
ALTER TABLE `members` ADD `website` text;--> statement-breakpoint
ALTER TABLE `members` ADD `theme` text DEFAULT 'system' NOT NULL;--> statement-breakpoint
ALTER TABLE `members` ADD `default_sort` text DEFAULT 'best' NOT NULL;--> statement-breakpoint
CREATE INDEX `comments_imported_author` ON `comments` (lower(author_name)) WHERE author_id is null;