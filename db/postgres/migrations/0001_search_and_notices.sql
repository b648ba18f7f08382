CREATE TABLE "comments_search" ("id" integer PRIMARY KEY, "words" text COLLATE "C" NOT NULL);
--> statement-breakpoint
CREATE INDEX "comments_search_words" ON "comments_search" USING gin (string_to_array("words", ' '));
--> statement-breakpoint
CREATE TABLE "posts_search" ("id" integer PRIMARY KEY, "words" text COLLATE "C" NOT NULL);
--> statement-breakpoint
CREATE INDEX "posts_search_words" ON "posts_search" USING gin (string_to_array("words", ' '));
--> statement-breakpoint
CREATE FUNCTION "notify_of_change"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NOTIFY thicket_changes;
  RETURN NULL;
END
$$;
--> statement-breakpoint
CREATE TRIGGER "counters_notify" AFTER INSERT OR UPDATE ON "counters" EXECUTE FUNCTION "notify_of_change"();
