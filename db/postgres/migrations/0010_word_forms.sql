CREATE TABLE "index_states" (
	"subject" text PRIMARY KEY NOT NULL,
	"version" integer NOT NULL,
	"stemming" text NOT NULL,
	"next_id" integer DEFAULT 0 NOT NULL,
	"has_plain_words" integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
-- The server indexes existing texts anew while it runs.
INSERT INTO index_states (subject, version, stemming, has_plain_words)
SELECT 'posts', 0, '', 1 WHERE EXISTS (SELECT 1 FROM posts)
UNION ALL SELECT 'comments', 0, '', 1 WHERE EXISTS (SELECT 1 FROM comments);
