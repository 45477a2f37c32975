// The whole service, off the thread that draws the window and hears its input.
import type { ServiceEvent } from '../../../shared/api';
import { logFailure } from '../../platform/log';
import { dataHome } from '../../platform/locations';
import { answerCalls, parentCalls } from '../../platform/worker-calls';
import { Context, type Keychain } from '../context';
import type { Desktop, NativeDesktop } from '../desktop';
import { openService, type Service } from '../service';

/** What the main thread does for the service. */
export interface Shell extends NativeDesktop, Keychain, Pick<Desktop, 'takeStartSources'> {
  hasKeychain: () => Promise<boolean>;
  emit: (event: ServiceEvent) => void;
}

export interface ServiceThread {
  /** Starts the background work without waiting for a call. */
  start: () => Promise<void>;
  call: Service;
  /** Finishes a landing that is under way, and closes the store. */
  close: () => Promise<void>;
}

const shell = parentCalls<Shell>();
const home = dataHome();
process.on('unhandledRejection', (error) => logFailure(home, 'background work', error));

const opened = shell.hasKeychain().then((hasKeychain) => {
  const context = new Context({ home, keychain: hasKeychain ? shell : null });
  context.listen((event) => void shell.emit(event));
  return {
    context,
    service: openService(context, { native: shell, takeStartSources: shell.takeStartSources }),
  };
});

answerCalls<ServiceThread>({
  start: async () => void (await opened),
  call: async (name, input) => (await opened).service(name, input),
  close: async () => (await opened).context.close(),
});
