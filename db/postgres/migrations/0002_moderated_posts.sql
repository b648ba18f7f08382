CREATE TABLE "post_flags" (
	"post_id" integer NOT NULL,
	"member_id" integer NOT NULL,
	"reason" text NOT NULL,
	"created_at" bigint NOT NULL,
	"settled_at" bigint,
	CONSTRAINT "post_flags_post_id_member_id_pk" PRIMARY KEY("post_id","member_id")
);
--> statement-breakpoint
ALTER TABLE "comments" ADD COLUMN "returned_version" integer;--> statement-breakpoint
ALTER TABLE "log_items" ADD COLUMN "arrival_before" integer;--> statement-breakpoint
ALTER TABLE "outbox" ADD COLUMN "failing_since" bigint;--> statement-breakpoint
ALTER TABLE "outbox" ADD COLUMN "last_error" text;--> statement-breakpoint
ALTER TABLE "posts" ADD COLUMN "held_at" bigint;--> statement-breakpoint
ALTER TABLE "posts" ADD COLUMN "hold_reason" text;--> statement-breakpoint
ALTER TABLE "posts" ADD COLUMN "text_removed_at" bigint;--> statement-breakpoint
ALTER TABLE "post_flags" ADD CONSTRAINT "post_flags_post_id_posts_id_fk" FOREIGN KEY ("post_id") REFERENCES "public"."posts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "post_flags" ADD CONSTRAINT "post_flags_member_id_members_id_fk" FOREIGN KEY ("member_id") REFERENCES "public"."members"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "post_flags_open" ON "post_flags" USING btree ("settled_at");--> statement-breakpoint
CREATE INDEX "posts_held" ON "posts" USING btree ("held_at") WHERE held_at is not null;