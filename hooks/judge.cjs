// A process of the resident guard. It answers each event as an entry script would, and keeps only code.
const { forgetChangedBundles, renewBundles } = require('./code-cache.cjs');
const { launchOf } = require('./launch.cjs');
const { replyTo } = require('./load.cjs');

process.on('message', async (/** @type {Pick<import('./load.cjs').Launch, 'host' | 'entry' | 'input'>} */ event) => {
  forgetChangedBundles();
  const launch = launchOf(event.host, event.entry, event.input);
  const reply = launch ? await replyTo(launch) : { code: 0 };
  process.send?.({ reply, bytes: process.memoryUsage.rss() });
  renewBundles();
});
process.on('disconnect', () => process.exit(0));
