import path from 'node:path';
import { actionId } from '../actions/action-store.js';
import { PathTokens } from '../actions/path-tokens.js';
import { captureResult, deliverResult } from '../actions/results.js';
import { Uncacheable } from '../actions/session.js';
import { missingTool } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { counted } from '../base/units.js';
import { digestOfFile } from '../host/digest-of-file.js';
import { isFile } from '../host/files.js';
import { findExecutable } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import { ContractBroken } from '../plugins/lua-values.js';
import type { ProjectPlugin } from '../plugins/project-plugin.js';
import type { Build } from './build.js';
import { installFolder } from './install-file.js';
import { withPluginIn } from './plugin.js';
import { discoverProducts, type Product, removeOutputs } from './products.js';
import type { ProjectType } from './project-type.js';

/** The project type that a plugin defines. */
export function pluginType(name: string): ProjectType {
  return {
    detect: () => undefined,
    tools: () => [],
    install: (build) => withPluginIn(build, name, (plugin) => makeProducts(name, plugin, build)),
  };
}

async function makeProducts(name: string, plugin: ProjectPlugin, build: Build): Promise<void> {
  const { actionInputs, definition, context } = build.setup;
  const tools = plugin.tools.map((tool) => {
    const program = findExecutable(tool, build.environment);
    if (!program) throw missingTool(tool, `build with the plugin ${name}`);
    // A tool in the work folder is a compiler wrapper, and only its name is used. Its content has this checkout's
    // paths, and the toolchain is in the key already.
    return isWithin(build.setup.work, program) ? tool : digestOfFile(program);
  });
  const products = await discoverProducts(plugin, build);
  let made = 0;
  for (const product of products)
    if (await makeProduct(product, { ...actionInputs, plugin: name, programs: tools }, plugin, build)) made++;
  context.emit({
    type: 'notice',
    message: `${definition.name}: ${name} ran for ${made} of ${counted(products.length, 'product')}`,
  });
}

/** Restores a product from a cache, or runs the plugin to make it. Returns whether the plugin ran. */
async function makeProduct(product: Product, shared: object, plugin: ProjectPlugin, build: Build): Promise<boolean> {
  const { actions, folders, log } = build.setup;
  const tokens = new PathTokens(folders);
  const describeInputs = (): string[][] =>
    product.inputs.map((file) => {
      if (!isFile(file)) throw new ContractBroken(`the input ${file} is no file`);
      return [tokens.hide(file), digestOfFile(file)];
    });
  const inputs = describeInputs();
  const outputs = Object.fromEntries(product.outputs.entries());
  const described = {
    shared,
    inputs,
    outputs: product.outputs.map((file) => tokens.hide(file)),
    rest: tokens.hide(product.rest),
  };
  // A product has two ids. If its outputs hold this checkout's paths, they are stored under `here`, which only this
  // checkout looks up.
  const [anywhere, here] = [actionId(described), actionId({ ...described, folders })];
  for (const file of product.outputs) installFolder(path.dirname(file));

  const found = (await actions.read(anywhere)) ?? (await actions.read(here));
  if (found && deliverResult(found.files, outputs)) {
    for (const [position, file] of product.outputs.entries())
      fs.chmodSync(file, found.files.get(`outputs/${position}`)!.mode);
    log.write(`cached: ${product.outputs[0] ?? product.inputs[0]}\n`);
    return false;
  }

  removeOutputs(product);
  await plugin.call(':with_product', 'execute', product.index);
  const missing = product.outputs.find((file) => !isFile(file));
  if (missing) throw new ContractBroken(`execute did not make the declared output ${missing}`);
  const isWhole =
    product.outputs.every((file) => fs.lstatSync(file).isFile()) && String(describeInputs()) === String(inputs);
  try {
    const result = captureResult(
      { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) },
      outputs,
      build.setup.maxActionBytes,
    );
    for (const [position, file] of product.outputs.entries())
      result.get(`outputs/${position}`)!.mode = fs.statSync(file).mode & 0o777;
    const namesCheckout = [...result.values()].some(({ bytes }) => folders.some((folder) => bytes.includes(folder)));
    if (isWhole) await actions.write(namesCheckout ? here : anywhere, result);
  } catch (error) {
    if (!(error instanceof Uncacheable)) throw error;
  }
  return true;
}
