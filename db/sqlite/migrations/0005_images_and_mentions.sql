CREATE TABLE `image_uses` (
	`image_id` integer NOT NULL,
	`post_id` integer,
	`comment_id` integer,
	`revision` integer DEFAULT 0 NOT NULL,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`post_id`) REFERENCES `posts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`comment_id`) REFERENCES `comments`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `image_uses_image` ON `image_uses` (`image_id`);--> statement-breakpoint
CREATE INDEX `image_uses_post` ON `image_uses` (`post_id`);--> statement-breakpoint
CREATE INDEX `image_uses_comment` ON `image_uses` (`comment_id`);--> statement-breakpoint
CREATE TABLE `images` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`member_id` integer,
	`digest` text NOT NULL,
	`width` integer NOT NULL,
	`height` integer NOT NULL,
	`uploaded_at` integer NOT NULL,
	`data` blob NOT NULL,
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `images_name_unique` ON `images` (`name`);--> statement-breakpoint
CREATE INDEX `images_member` ON `images` (`member_id`,`digest`);--> statement-breakpoint
CREATE TABLE `rerenderings` (
	`subject` text PRIMARY KEY NOT NULL,
	`version` integer NOT NULL,
	`maths` integer NOT NULL,
	`last_id` integer,
	`last_revision` integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
ALTER TABLE `comments` ADD `referents` text;--> statement-breakpoint
ALTER TABLE `members` ADD `name_skeleton` text;--> statement-breakpoint
CREATE INDEX `members_skeleton` ON `members` (`name_skeleton`) WHERE name_skeleton is not null;--> statement-breakpoint
ALTER TABLE `posts` ADD `referents` text;--> statement-breakpoint
ALTER TABLE `revisions` ADD `referents` text;