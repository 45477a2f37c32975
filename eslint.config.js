import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layers } from './build/layer-rule.js';

const source = ['shared/**/*.ts', 'electron/**/*.ts', 'renderer/**/*.{ts,tsx}'];

export default defineConfig(
  { ignores: ['dist', 'out', '.cache'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Mail and patches are full of control characters that patterns have to name.
    rules: { eqeqeq: 'error', 'no-control-regex': 'off' },
  },
  { files: ['**/*.{ts,tsx}'], extends: [ts.configs.recommended] },
  {
    files: source,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { applique: { rules: { layers } } },
    rules: {
      'applique/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['shared/{mail,patch,apply,conflict}/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['trim', 'trimStart', 'trimEnd', 'toLowerCase', 'toUpperCase'].map((property) => ({
          property,
          message: 'This alters bytes above 0x7f. Use the ASCII form in shared/bytes.ts.',
        })),
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[regex.pattern=/\\\\[sS]/]',
          message: 'The whitespace class matches byte 0xa0, which is part of many UTF-8 characters.',
        },
      ],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: 'shared/api(/|$)',
              allowTypeImports: true,
              message: 'A value from the contract brings zod with it, which slows every start.',
            },
          ],
        },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(JSXIdentifier, Identifier)[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML)$/]',
          message: 'Mail is shown as text, never as markup.',
        },
      ],
    },
  },
);
