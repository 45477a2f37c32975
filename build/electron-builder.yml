# Wraps the app that Forge packaged into installers. See build/package.js.
appId: org.applique.desktop
productName: Applique
executableName: applique-desktop
artifactName: applique-${version}-${arch}.${ext}
icon: build/icon.png
publish: null
directories:
  output: out/installers
linux:
  target: [AppImage, deb]
  category: Development
  maintainer: The Appliqué maintainers
  mimeTypes: [application/mbox, message/rfc822, text/x-patch]
  desktop:
    entry:
      Name: Appliqué
deb:
  packageName: applique
  recommends: [git]
mac:
  target: dmg
win:
  target: nsis
  fileAssociations:
    - { ext: mbox, name: Mailbox }
    - { ext: eml, name: Mail }
    - { ext: patch, name: Patch }
nsis:
  shortcutName: Appliqué
extraMetadata:
  # A deb must name a home page, and the project has none.
  homepage: https://example.org/applique
