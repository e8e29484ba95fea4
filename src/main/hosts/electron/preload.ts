import { contextBridge, ipcRenderer } from 'electron';
import { CHANNELS, type DesktopBridge } from './bridge.ts';

/** The page gets the message alone: the event would hand it ipcRenderer. */
function listen<Message>(channel: string, listener: (message: Message) => void): () => void {
  const relay = (_event: unknown, message: Message): void => listener(message);
  ipcRenderer.on(channel, relay);
  return () => {
    ipcRenderer.off(channel, relay);
  };
}

const bridge: DesktopBridge = {
  post: (message) => ipcRenderer.send(CHANNELS.api, message),
  onMessage: (listener) => listen(CHANNELS.api, listener),
  onMenuCommand: (listener) => listen(CHANNELS.menu, listener),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
};

contextBridge.exposeInMainWorld('plumbline', bridge);
