export * from './sqlite/schema';
