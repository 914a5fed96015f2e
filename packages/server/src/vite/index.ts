import type { Server } from 'node:net';
import type { AttachOptions } from '../config/options.ts';
import { attach } from '../http/attach.ts';

/** The parts of Vite's dev and preview servers that the plugin uses, so that it suits any version of Vite. */
interface ViteServer {
  httpServer: Server | null;
}

/** A Vite plugin. */
export interface RallynetPlugin {
  /** The name that Vite reports it by. */
  name: string;
  /** Called by `vite`. */
  configureServer(server: ViteServer): Promise<void>;
  /** Called by `vite preview`. */
  configurePreviewServer(server: ViteServer): Promise<void>;
}

/**
 * Runs a signaling server inside `vite` and `vite preview`. Pages reach it with `signaling: '/rallynet'`, and with
 * `vite --host` so does a phone on the same network.
 */
export function rallynet(options: AttachOptions = {}): RallynetPlugin {
  const embed = async (vite: ViteServer & { close?(): Promise<void> }): Promise<void> => {
    const { httpServer, close } = vite;
    // In middleware mode, as under Vitest, Vite has no HTTP server: whoever owns one calls `attach`.
    if (!httpServer) return;
    // Vite reloads its pages when it restarts, so nobody is about to resume.
    const server = await attach(httpServer, { settleMs: 0, ...options });
    // Vite destroys every socket as it closes, so this does not wait on our clients.
    httpServer.once('close', () => void server.close());
    // It does not close an HTTP server that never listened, and a Redis connection would then keep the process alive.
    vite.close = async () => {
      await close?.call(vite);
      await server.close();
    };
  };
  return { name: 'rallynet', configureServer: embed, configurePreviewServer: embed };
}
