ALTER TABLE "webhooks" ADD COLUMN "paused_until" bigint;--> statement-breakpoint
ALTER TABLE "webhooks" ADD COLUMN "disabled_at" bigint;