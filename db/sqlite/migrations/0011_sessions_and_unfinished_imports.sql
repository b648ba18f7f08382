ALTER TABLE `imports` ADD `fingerprint` text;--> statement-breakpoint
ALTER TABLE `links` ADD `session_hash` text;--> statement-breakpoint
ALTER TABLE `sessions` ADD `parent_hash` text;--> statement-breakpoint
ALTER TABLE `sessions` ADD `is_sign_up` integer DEFAULT 0 NOT NULL;