// electron-builder's afterPack hook. The fuses keep Electron from running as Node, and a windowed program on Windows
// has no console, so the installed command line runs on a Node of its own.
import { chmodSync, copyFileSync, cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { type AfterPackContext, Arch, type LinuxPackager } from 'electron-builder';
import { packagedNode } from '../bin/packaged-node.js';
import { DESKTOP_POINTER } from '../src/main/hosts/cli/workspace/desktop-launch.ts';

const project = join(import.meta.dirname, '..');

export default function addCommandLine(context: AfterPackContext): void {
  const { electronPlatformName: platform, packager, appOutDir } = context;
  const node = packagedNode(platform, Arch[context.arch]);
  if (!node) throw new Error(`Build the installer for ${platform} on ${Arch[context.arch]} on such a machine.`);
  const resources = packager.getResourcesDir(appOutDir);

  const runtime = join(resources, 'node');
  mkdirSync(runtime, { recursive: true });
  copyFileSync(node.binary, join(runtime, basename(node.binary)));
  if (existsSync(join(node.folder, 'LICENSE'))) copyFileSync(join(node.folder, 'LICENSE'), join(runtime, 'LICENSE'));

  // Node cannot read Electron's archive, so these join the engine's files outside it.
  const dist = join(resources, 'app.asar.unpacked/dist');
  for (const name of ['cli.js', 'renderer']) cpSync(join(project, 'dist', name), join(dist, name), { recursive: true });
  writeFileSync(join(dist, DESKTOP_POINTER), relative(dist, desktopProgram(context)));

  const launcher = platform === 'win32' ? 'plumbline.cmd' : 'plumbline';
  cpSync(join(import.meta.dirname, 'installed', launcher), join(resources, 'bin', launcher));
  chmodSync(join(resources, 'bin', launcher), 0o755);
}

function desktopProgram({ electronPlatformName, packager, appOutDir }: AfterPackContext): string {
  const name = packager.appInfo.productFilename;
  if (electronPlatformName === 'win32') return join(appOutDir, `${name}.exe`);
  if (electronPlatformName === 'darwin') return join(appOutDir, `${name}.app/Contents/MacOS`, name);
  return join(appOutDir, (packager as LinuxPackager).executableName);
}
