// Measuring a real window, for the benchmarks.
import { median } from './statistics';

/** The longest time, in ms, for which Electron's main thread did not turn its event loop during `work`. */
export async function longestBlock({ electron }, work) {
  await electron.evaluate(() => {
    const watch = { last: performance.now(), longest: 0 };
    watch.timer = setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 2);
    globalThis.blockWatch = watch;
  });
  await work();
  return electron.evaluate(() => {
    clearInterval(globalThis.blockWatch.timer);
    return globalThis.blockWatch.longest;
  });
}

const FRAMES = 150;

/** Times between frames while an element scrolls by `step` pixels a frame, or for null from end to end. */
export async function scrollFrames(page, selector, step) {
  const times = await page.locator(selector).evaluate(
    async (element, [frames, step]) => {
      const times = [];
      element.scrollTop = 0;
      while (times.length <= frames) {
        await new Promise(requestAnimationFrame);
        times.push(performance.now());
        element.scrollTop += step ?? element.scrollHeight / frames;
      }
      return times.slice(1).map((time, index) => time - times[index]);
    },
    [FRAMES, step],
  );
  times.sort((a, b) => a - b);
  return { 'median ms': Math.round(median(times)), '95% ms': Math.round(times[Math.floor(FRAMES * 0.95)]) };
}

export const SCROLL_SPEEDS = { 'by wheel': 40, 'by a fast flick': 200, 'by its scroll bar': null };

/** Adds the account, and waits for its first sync to end. */
export async function syncInWindow(app, dovecot, user) {
  const settings = { name: user, server: dovecot.serverSettings(user), folders: ['INBOX'], since: null };
  await app.call('saveAccount', { accountId: null, settings, password: dovecot.password });
  for (;;) {
    await app.page.waitForTimeout(250);
    const { phase, problem } = (await app.call('listSyncStates')).at(-1) ?? {};
    if (problem) throw new Error(problem.message);
    if (phase === 'live') return;
  }
}
