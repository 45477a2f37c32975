import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import type { Bridge, Reply, ServiceEvent } from '../../shared/api';
import { CALL_CHANNEL, EVENT_CHANNEL } from '../../shared/api/channels';

const bridge: Bridge = {
  call: (name, input) => ipcRenderer.invoke(CALL_CHANNEL, name, input) as Promise<Reply>,
  listen(listener) {
    const relay = (_: IpcRendererEvent, event: ServiceEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, relay);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, relay);
  },
  // Electron 29 brought `webUtils`, and 32 took `File.path` away.
  pathOf: (file) =>
    (webUtils ? webUtils.getPathForFile(file as File) : (file as { path?: string }).path) || null,
};

contextBridge.exposeInMainWorld('applique', bridge);
