#!/usr/bin/env node
// better-sqlite3 ships its binaries and declares `gypfile: false`. A lock file does not record that field, so npm 10
// runs node-gyp for it anyway, which fails without Python. This command comes first on the PATH and honours the field.
const { resolve } = require('node:path');

if (require(resolve('package.json')).gypfile !== false) require(process.env.npm_config_node_gyp);
