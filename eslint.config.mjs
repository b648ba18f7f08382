import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**', 'test/**'];
const SQL = ['drizzle-orm', 'drizzle-orm/*', 'better-sqlite3', 'pg'];
const FRAMEWORK = ['next', 'next/*', 'next-auth', 'next-auth/*', 'react'];
/** The API, the commands and the diagnostics of imports are not translated. */
const IN_ENGLISH = [
  'cli/commands/**',
  'lib/api/**',
  'lib/transfer/*.ts',
  'lib/transfer/{export,formats,import,parsing,records,table}/**',
];

/** The folders of lib/, from the bottom up. Each may import only those before it, so they cannot form a cycle. */
const LIB_LAYERS = [
  ...['core', 'access', 'images', 'text', 'spam', 'notify', 'moderation-log', 'search'],
  ...['auth', 'posts', 'comments', 'thread', 'moderation', 'accounts', 'embed'],
  ...['transfer', 'site', 'jobs', 'api'],
];

/** Enforces `LIB_LAYERS`. It resolves each import, so it does not matter how the path is spelled. */
const libLayersRule = /** @satisfies {import('eslint').Rule.RuleModule} */ ({
  create(context) {
    /** @param {string} path */
    const folderOf = (path) => relative(join(import.meta.dirname, 'lib'), path).split(sep)[0] ?? '';
    const own = folderOf(context.filename);
    return {
      Program(node) {
        if (!LIB_LAYERS.includes(own)) context.report({ node, message: `Add ${own} to LIB_LAYERS, as a folder.` });
      },
      /** @param {import('estree').Literal} node */
      'Literal.source[value=/^(\\.|@\\x2f)/]'(node) {
        const path = String(node.value).replace(/^@(?=\/)/, import.meta.dirname);
        const imported = folderOf(resolve(dirname(context.filename), path));
        if (LIB_LAYERS.indexOf(imported) <= LIB_LAYERS.indexOf(own)) return;
        context.report({
          node,
          message: `lib/${own} may not import lib/${imported}, which is above it in LIB_LAYERS.`,
        });
      },
    };
  },
});

/** @typedef {{ selector: string, message: string }} Restriction */

/**
 * Imports run one way: app → components → lib → db, and cli → server → lib. browser/ may import lib.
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

/**
 * Refuses a literal that starts like one of the site's paths. Their first segments are read from lib/core/urls/paths.ts.
 * @returns {Restriction[]}
 */
function pathLiterals() {
  const source = readFileSync(new URL('lib/core/urls/paths.ts', import.meta.url), 'utf8');
  const segments = [...source.matchAll(/\w\('\/([\w.-]+)/g)].map(([, segment = '']) => segment.replaceAll('.', '\\.'));
  // A selector's regular expression cannot hold a slash, so it is written \x2f.
  const path = String.raw`/^\x2f((${[...new Set(segments)].join('|')})([\x2f?#]|$)|\?\w+=)/`;
  // The API's endpoints have paths of their own, relative to its root.
  const inEndpoint = 'CallExpression[callee.name="endpoint"] > ObjectExpression > Property > Literal';
  const selectors = [
    `Literal[value=${path}]:not(${inEndpoint})`,
    `TemplateElement[value.raw=${path}]`,
    // A lone slash has many other uses, so it counts as the home page only where it must be a link.
    'JSXAttribute Literal[value="/"]:not(CallExpression > Literal)',
    'CallExpression[callee.name=/^(redirect|withQuery|withDone|publicUrl)$/] > Literal[value="/"]',
  ];
  const message = 'Build and match the paths of the site with lib/core/urls/paths.ts.';
  return selectors.map((selector) => ({ selector, message }));
}

/**
 * Refuses words that stand in markup or in a refusal without `t`.
 * @returns {Restriction[]}
 */
function untranslatedText() {
  const words = '/[A-Za-z]{2}/';
  const isVerbatim = 'JSXElement[openingElement.name.name=/^(code|kbd|pre|samp)$/] JSXText';
  const selectors = [
    `JSXText[value=${words}]:not(${isVerbatim})`,
    `JSXAttribute[name.name=/^(alt|aria-label|hint|label|message|title)$/] > Literal[value=${words}]`,
    `CallExpression[callee.name="refuse"] > Literal:nth-child(2)[value=${words}]`,
    `CallExpression[callee.name="refuse"] > TemplateLiteral:nth-child(2) > TemplateElement[value.raw=${words}]`,
  ];
  return selectors.map((selector) => ({ selector, message: 'Give text for people to `t` or `rich`.' }));
}

/**
 * Test files share their loaded modules, so a module's mock would work or not by which file happened to run before.
 * @returns {{ object: string, property: string, message: string }[]}
 */
function moduleMocks() {
  const message = 'Test files share their modules. Use the real one, or `vi.spyOn`.';
  return ['mock', 'doMock'].map((property) => ({ object: 'vi', property, message }));
}

/**
 * @param {string[]} files
 * @param {Restriction[]} restrictions
 * @returns {import('eslint').Linter.Config}
 */
function restricted(files, restrictions) {
  return {
    files,
    ignores: [...TESTS, 'lib/core/urls/paths.ts'],
    rules: { 'no-restricted-syntax': ['error', ...restrictions] },
  };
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
  { files: TESTS, rules: { 'no-empty-pattern': 'off', 'no-restricted-properties': ['error', ...moduleMocks()] } },
  layer('app', ['db', 'server', 'cli'], SQL),
  layer('components', ['app', 'db', 'server', 'cli'], SQL),
  layer('lib', ['app', 'components', 'server', 'cli', 'db/sqlite', 'db/postgres'], [...SQL, ...FRAMEWORK]),
  {
    files: ['lib/**'],
    ignores: TESTS,
    plugins: { thicket: { rules: { 'lib-layers': libLayersRule } } },
    rules: { 'thicket/lib-layers': 'error' },
  },
  layer('db', ['app', 'components', 'lib', 'server', 'cli'], FRAMEWORK),
  layer('server', ['app', 'components', 'cli', 'db'], SQL),
  layer('cli', ['app', 'components', 'db'], SQL),
  layer('browser', ['app', 'components', 'server', 'cli', 'db'], [...SQL, ...FRAMEWORK]),
  restricted(['{app,components,lib,server,cli,browser}/**'], [...pathLiterals(), ...untranslatedText()]),
  restricted(IN_ENGLISH, pathLiterals()),
);
