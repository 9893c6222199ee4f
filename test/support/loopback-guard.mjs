// The SDKs call their vendors by default. Under this guard, a socket to anything but loopback fails before any look-up.
import net from 'node:net';

export const isLoopback = (host) =>
  host === 'localhost' || host === '::1' || (net.isIPv4(host) && host.startsWith('127.'));

/** Wraps `Socket.prototype.connect`, through which http, https, fetch, WebSockets and database drivers all go. */
export const guarded = (connect) =>
  function (...args) {
    const [first, second] = Array.isArray(args[0]) ? args[0] : args;
    const host = (typeof first === 'object' ? first.host : typeof second === 'string' && second) || 'localhost';
    if (isLoopback(host)) return connect.apply(this, args);
    process.nextTick(() => this.destroy(new Error(`Tests may only connect to loopback, not to ${host}.`)));
    return this;
  };

const installed = Symbol.for('formteams.loopback-guard');
if (!net.Socket.prototype[installed]) {
  net.Socket.prototype.connect = guarded(net.Socket.prototype.connect);
  net.Socket.prototype[installed] = true;
}
