appId: org.plumbline.desktop
productName: Plumbline
directories:
  output: release
  buildResources: resources
icon: resources/icon.png

files:
  - dist/**
  - resources/icon.png
  - "!dist/cli.js"
  # Electron brings its own Node.
  - "!**/node_modules/node-{bin-darwin,darwin,linux,win}-*{,/**}"
  - "!**/node_modules/better-sqlite3/{deps,src}{,/**}"

# Worker threads and native code load from real files, and so must the libraries that they import.
asar: true
asarUnpack:
  - dist/{engine-entry.js,worker-entry.js,chunk-*.js,package.json}
  - node_modules/**

afterPack: ./scripts/add-command-line.ts
extraResources:
  - docs

# The SQLite binding ships Node-API binaries that suit Electron as they are.
npmRebuild: false

# The wasmTrapHandlers fuse is on by default and must stay on: the kernels rely on it for speed.
electronFuses:
  runAsNode: false
  # The app keeps no cookie, and on macOS this fuse would make it ask for the Keychain.
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

# No updater: the product makes no network request.
publish: null

win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: [dmg]
  category: public.app-category.finance
  hardenedRuntime: true
linux:
  # No AppImage: its launcher turns Chromium's sandbox off. The .deb sets the sandbox up as it installs.
  target: [deb, tar.gz]
  # "plumbline" is the command line.
  executableName: plumbline-desktop
  maintainer: Plumbline maintainers
  category: Office
  synopsis: Independent price verification of equity exotics
deb:
  fpm: [scripts/installed/debian-plumbline=/usr/bin/plumbline]

# A .deb must name a home page.
extraMetadata:
  homepage: file:///opt/Plumbline/resources/docs/desktop.md
