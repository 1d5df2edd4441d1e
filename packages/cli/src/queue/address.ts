/** The URL of a Redis server, read so that its password cannot reach a message. */
import { isIP } from 'node:net';
import type { Command } from 'commander';
import type { RedisOptions } from 'ioredis';
import type { Terminal } from '../output/terminal.js';

export interface QueueAddress {
  /** The URL without the user and the password. */
  readonly name: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'username' | 'password' | 'db' | 'tls'>;
}

const FORM = 'redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS';

function parse(text: string): QueueAddress | undefined {
  try {
    const { protocol, username, password, host, hostname, port, pathname, search, hash } = new URL(
      text,
    );
    // Part of a password with a bare `/`, `?` or `#` would be taken for the host, and shown.
    if (!/^rediss?:$/.test(protocol) || !host || !/^\/?\d*$/.test(pathname + search + hash))
      return undefined;
    const server = hostname.replace(/^\[|\]$/g, '');
    const options = {
      host: server,
      port: Number(port || 6379),
      username: decodeURIComponent(username),
      password: decodeURIComponent(password),
      db: Number(pathname.slice(1)),
      tls: protocol === 'rediss:' ? { servername: isIP(server) ? undefined : server } : undefined,
    };
    return { name: `${protocol}//${host}${pathname}`, options };
  } catch {
    return undefined;
  }
}

/** This is no parser of Commander's, whose errors quote what they refuse. */
export function readAddress(command: Command, text: string): QueueAddress {
  const hint = 'write the symbols of a password as %40, %2F and so on';
  return parse(text) ?? command.error(`error: --queue must be ${FORM}; ${hint}`);
}

const hidePasswords = (text: string) => text.replace(/(rediss?:\/+)(?:\\"|[^"\s])*@/g, '$1…@');

/** A URL in the wrong place is quoted as an unknown option or a missing file. This guards both. */
export function guardPasswords(command: Command, terminal: Terminal): Terminal {
  const guarded: Terminal = {
    ...terminal,
    out: (text) => terminal.out(hidePasswords(text)),
    error: (text) => terminal.error(hidePasswords(text)),
  };
  command.configureOutput({ writeErr: guarded.error });
  return guarded;
}
