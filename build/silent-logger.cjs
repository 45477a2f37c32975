// Takes pino's place in the bundles: a logger that drops everything.
const logger = { child: () => logger };
for (const level of ['trace', 'debug', 'info', 'warn', 'error', 'fatal']) logger[level] = () => {};
module.exports = () => logger;
