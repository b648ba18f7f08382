-- The indexed words are already folded and separated by spaces, which is all that the ascii tokenizer needs.
-- secure-delete removes an erased text's words from the index instead of marking them.
CREATE VIRTUAL TABLE `comments_search` USING fts5(words, tokenize = 'ascii');
--> statement-breakpoint
INSERT INTO `comments_search` (`comments_search`, rank) VALUES ('secure-delete', 1);
--> statement-breakpoint
CREATE VIRTUAL TABLE `posts_search` USING fts5(words, tokenize = 'ascii');
--> statement-breakpoint
INSERT INTO `posts_search` (`posts_search`, rank) VALUES ('secure-delete', 1);
