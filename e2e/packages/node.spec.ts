import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { library, PUBLISHED, readmeSamples } from '@rallynet/tooling/packages';
import { transformWithOxc } from 'vite';
import { npx, onLoopback, run, withServer } from './shell.ts';
import { expect, test } from './test.ts';

/** Runs a module in plain Node, which must then exit by itself. */
function runModule(project: string, code: string) {
  writeFileSync(join(project, 'script.js'), code);
  return run(project, process.execPath, 'script.js');
}

for (const source of ['tarball', 'git', 'parts'] as const) {
  const libraries = source === 'parts' ? PUBLISHED.map((name) => library(name)) : [library()];
  const entries = libraries.flatMap(({ entries }) => [...entries.keys()]);

  test(`${source}: every entry imports in plain Node, and its types are whole`, async ({ release }) => {
    const project = await release.project(source);
    const imports = entries.map((entry, index) => `import * as entry${index} from '${entry}';\n`).join('');
    const counts = entries.map((entry, index) => `'${entry}': Object.keys(entry${index}).length`);
    const found = JSON.parse(await runModule(project, `${imports}console.log(JSON.stringify({ ${counts} }));`));
    // An entry for sibling packages may hold only types.
    expect(entries.filter((entry) => !found[entry] && !entry.endsWith('/internal'))).toEqual([]);

    // With skipLibCheck off, every published declaration file is checked, under Node's own rules.
    writeFileSync(join(project, 'entries.ts'), imports);
    const compilerOptions = { strict: true, module: 'nodenext', types: ['node'], skipLibCheck: false, noEmit: true };
    writeFileSync(join(project, 'tsconfig.node.json'), JSON.stringify({ compilerOptions, files: ['entries.ts'] }));
    await run(project, ...npx('tsc', '-p', 'tsconfig.node.json'));
  });

  test(`${source}: the entries share one copy of each class`, async ({ release }) => {
    const [main, simulator, prefix] =
      source === 'parts'
        ? ['@rallynet/room', '@rallynet/transport/simulator', '@rallynet']
        : ['rallynet', 'rallynet/simulator', 'rallynet'];
    const output = await runModule(
      await release.project(source),
      `import { joinRoom, RallynetError } from '${main}';
       import { BitStream, u8 } from '${prefix}/bitstream';
       import { Peer } from '${prefix}/peer';
       import { ReplicaManager } from '${prefix}/replica';
       import { SimulatedNetwork } from '${simulator}';
       const network = new SimulatedNetwork({ seed: 1 });
       const room = await network.run(joinRoom('lobby', { replicas: [], transport: network.transport('a') }));
       const error = await (async () => new BitStream().read(u8))().catch((error) => error);
       console.log(room.peer instanceof Peer, room.replicas instanceof ReplicaManager, error instanceof RallynetError);`,
    );
    expect(output).toBe('true true true\n');
  });
}

for (const source of ['tarball', 'git'] as const) {
  test(`${source}: npx rallynet serve runs`, async ({ release }) => {
    const serve = npx('rallynet', 'serve', ...(await onLoopback()));
    await withServer(await release.project(source), serve, async (url) => {
      expect((await fetch(`${url.replace('ws:', 'http:')}/healthz`)).status).toBe(200);
    });
  });
}

// The first sample needs a browser, and has tests of its own.
for (const [index, sample] of readmeSamples().slice(1).entries()) {
  test(`the README's sample ${index + 2} runs in Node`, async ({ release }) => {
    await runModule(await release.project('tarball'), (await transformWithOxc(sample, 'sample.ts')).code);
  });
}
