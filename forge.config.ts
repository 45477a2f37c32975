import { FusesPlugin } from '@electron-forge/plugin-fuses';
import { FuseV1Options, FuseVersion } from '@electron/fuses';

const SHIPPED = /^\/(dist|node_modules|package\.json|LICENSE)(\/|$)/;
/** SQLite's C source, which the prebuilt binaries make needless. */
const SOURCES = /^\/node_modules\/@photostructure\/sqlite\/src(\/|$)/;

export default {
  packagerConfig: {
    // File names stay ASCII, and `applique` is left to the command line.
    name: 'Applique',
    executableName: 'applique-desktop',
    appBundleId: 'org.applique.desktop',
    appCategoryType: 'public.app-category.developer-tools',
    icon: 'build/icon',
    asar: { unpack: '*.node' },
    ignore: (file: string): boolean => file !== '' && (!SHIPPED.test(file) || SOURCES.test(file)),
    // Set by build/package.js to pack a runtime that is already here instead of downloading one.
    electronZipDir: process.env.APPLIQUE_ELECTRON_ZIP_DIR,
    extendInfo: {
      CFBundleDisplayName: 'Appliqué',
      CFBundleDocumentTypes: [
        {
          CFBundleTypeName: 'Mail and patches',
          CFBundleTypeRole: 'Viewer',
          LSHandlerRank: 'Alternate',
          CFBundleTypeExtensions: ['mbox', 'eml', 'patch'],
        },
      ],
    },
  },
  // SQLite uses Node-API, so its binaries fit every Electron as they are.
  rebuildConfig: { onlyModules: [] },
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
    }),
  ],
};
