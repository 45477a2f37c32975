/** The version in package.json, put in by the bundler. */
declare const APPLIQUE_VERSION: string;
