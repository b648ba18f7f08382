// Copies of the whole database, which each engine makes in its own way.
export { backUp, isDatabaseFile, readSnapshot, restore } from '../sqlite/backup';
