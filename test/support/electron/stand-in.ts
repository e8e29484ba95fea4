// As much of Electron's main-process module as the desktop host uses, with the rules of order that Electron enforces.
import assert from 'node:assert';
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';

const emitter = (members) => Object.assign(new EventEmitter(), members);

/** Emits an event that a listener may prevent, and says whether one did. */
export function isPrevented(target, name, details = {}) {
  let prevented = false;
  const preventDefault = () => {
    prevented = true;
  };
  target.emit(name, { ...details, preventDefault });
  return prevented;
}

export function createStandIn() {
  /** What the host has told Electron, and what the user will answer. */
  const seen = {
    isReady: false,
    windows: [],
    engines: [],
    notifications: [],
    questions: [],
    answers: [],
    invokers: {},
  };
  const keep = (key) => (value) => {
    seen[key] = value;
  };
  const answer = (_window, options) => {
    seen.questions.push(options);
    return seen.answers.shift();
  };
  const ready = Promise.withResolvers();
  const app = emitter({
    isPackaged: false,
    getAppPath: () => process.cwd(),
    setPath: (name, path) => {
      assert(isAbsolute(path), 'Path must be absolute');
      assert(existsSync(path), 'the folder must exist');
      seen[name] = path;
    },
    requestSingleInstanceLock: () => true,
    whenReady: () => ready.promise,
    quit: () => keep('hasQuit')(true),
    exit: (code) => assert.fail(`exit ${code}`),
  });
  const electron = {
    app,
    BrowserWindow: windowClass(app, seen),
    ipcMain: emitter({ handle: (channel, handler) => Object.assign(seen.invokers, { [channel]: handler }) }),
    protocol: {
      registerSchemesAsPrivileged: () => assert(!seen.isReady, 'schemes are registered before ready'),
      handle: (_scheme, handler) => {
        assert(seen.isReady, 'protocols are handled after ready');
        seen.serve = handler;
      },
    },
    session: {
      defaultSession: {
        webRequest: { onBeforeRequest: keep('beforeRequest') },
        setSpellCheckerEnabled: keep('spellCheck'),
        setSpellCheckerLanguages: () => {},
        setPermissionCheckHandler: keep('checkPermission'),
        setPermissionRequestHandler: () => {},
      },
    },
    utilityProcess: { fork: (entry, args, { env }) => forkUtility(seen, entry, args, env) },
    screen: { getAllDisplays: () => [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }] },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: keep('menu') },
    dialog: {
      showOpenDialog: async (...args) => answer(...args),
      showSaveDialog: async (...args) => answer(...args),
      showMessageBox: async (...args) => answer(...args),
      showMessageBoxSync: answer,
      showErrorBox: (title, text) => assert.fail(`${title}: ${text}`),
    },
    nativeTheme: { shouldUseDarkColors: false },
    clipboard: { writeText: keep('clipboard') },
    shell: { showItemInFolder: keep('shownItem') },
    Notification: class extends EventEmitter {
      static isSupported = () => true;
      constructor(options) {
        super();
        this.show = () => seen.notifications.push(options);
      }
    },
  };
  const becomeReady = () => {
    seen.isReady = true;
    ready.resolve();
  };
  return { electron, seen, becomeReady };
}

function windowClass(app, seen) {
  return class extends EventEmitter {
    progress = [];
    loaded = [];
    destroyed = false;

    constructor(options) {
      super();
      assert(seen.isReady, 'windows open after ready');
      this.options = options;
      // As on Wayland, `ready-to-show` never comes.
      this.visible = options.show ?? true;
      this.toPage = new EventEmitter();
      this.webContents = emitter({
        send: (channel, message) => this.toPage.emit(channel, { sender: 'ipcRenderer' }, structuredClone(message)),
        setWindowOpenHandler: (handler) => Object.assign(this, { openWindow: handler }),
      });
      app.emit('web-contents-created', {}, this.webContents);
      seen.windows.push(this);
    }

    loadURL = async (url) => void this.loaded.push(url);
    setProgressBar = (fraction) => this.progress.push(fraction);
    getNormalBounds = () => ({ x: 40, y: 50, width: 1100, height: 700 });
    maximize = () => Object.assign(this, { maximized: true });
    isMaximized = () => this.maximized ?? false;
    isMinimized = () => false;
    isFocused = () => false;
    isDestroyed = () => this.destroyed;
    focus = () => Object.assign(this, { wasFocused: true });

    close() {
      if (this.destroyed || isPrevented(this, 'close')) return;
      this.destroyed = true;
      this.emit('closed');
      app.emit('window-all-closed');
    }
  };
}

function forkUtility(seen, entry, args, env) {
  assert(
    Object.values(env).every((value) => typeof value === 'string'),
    'the environment takes only strings',
  );
  assert(seen.isReady, 'utility processes start after ready');
  const execArgv = ['--import', new URL('parent-port.ts', import.meta.url).href];
  const child = fork(entry, args, { env, execArgv, serialization: 'advanced', silent: true });
  seen.engines.push(child);
  return Object.assign(child, { postMessage: (message) => child.send(message) });
}
