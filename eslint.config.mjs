import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**', 'test/**'];
const SQL = ['drizzle-orm', 'drizzle-orm/*', 'better-sqlite3', 'pg'];
const FRAMEWORK = ['next', 'next/*', 'next-auth', 'next-auth/*', 'react'];

/**
 * Imports run one way: app → components → lib → db, and cli → lib.
 * @param {string} folder
 * @param {string[]} folders the project's folders that it may not import
 * @param {string[]} packages
 * @returns {import('eslint').Linter.Config}
 */
function layer(folder, folders, packages) {
  const patterns = [
    { regex: `^(@/|(\\.\\./)+)(${folders.join('|')})/`, message: `${folder}/ may not import that folder.` },
    { group: packages, message: `That package does not belong in ${folder}/.` },
  ];
  return { files: [`${folder}/**`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['.next', 'dist', 'data', 'test-results', 'next-env.d.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['{app,components}/**'], ...reactHooks.configs.flat.recommended },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: TESTS, rules: { 'no-empty-pattern': 'off' } },
  layer('app', ['db', 'cli'], SQL),
  layer('components', ['app', 'db', 'cli'], SQL),
  layer('lib', ['app', 'components', 'cli', 'db/sqlite', 'db/postgres'], [...SQL, ...FRAMEWORK]),
  layer('db', ['app', 'components', 'lib', 'cli'], FRAMEWORK),
  layer('cli', ['app', 'components', 'db'], SQL),
);
