CREATE TABLE `guest_ips` (
	`member_id` integer PRIMARY KEY NOT NULL,
	`ip_hash` text NOT NULL,
	`banned_until` integer,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`member_id`) REFERENCES `members`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `guest_ips_hash` ON `guest_ips` (`ip_hash`);--> statement-breakpoint
CREATE TABLE `kept_texts` (
	`token_hash` text PRIMARY KEY NOT NULL,
	`expires_at` integer NOT NULL,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `webhook_outbox` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`webhook_id` integer NOT NULL,
	`event` text NOT NULL,
	`subject_id` integer NOT NULL,
	`created_at` integer NOT NULL,
	`due_at` integer NOT NULL,
	`failures` integer DEFAULT 0 NOT NULL,
	`last_error` text,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`webhook_id`) REFERENCES `webhooks`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `webhook_outbox_due` ON `webhook_outbox` (`webhook_id`,`due_at`);--> statement-breakpoint
CREATE TABLE `webhooks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`url` text NOT NULL,
	`format` text NOT NULL,
	`events` text NOT NULL,
	`secret` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
ALTER TABLE `links` ADD `mailed_to` text;--> statement-breakpoint
ALTER TABLE `members` ADD `kind` text DEFAULT 'member' NOT NULL;--> statement-breakpoint
ALTER TABLE `members` ADD `contact_email` text;--> statement-breakpoint
ALTER TABLE `members` ADD `watch_scope` text;--> statement-breakpoint
CREATE INDEX `members_staff` ON `members` (`role`) WHERE role <> 'member';--> statement-breakpoint
ALTER TABLE `notices` ADD `post_id` integer REFERENCES posts(id);--> statement-breakpoint
CREATE UNIQUE INDEX `notices_post` ON `notices` (`post_id`,`member_id`) WHERE post_id is not null;--> statement-breakpoint
ALTER TABLE `outbox` ADD `post_id` integer REFERENCES posts(id);