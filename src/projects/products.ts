import path from 'node:path';
import { canonicalJson } from '../base/canonical-json.js';
import { memo } from '../base/memo.js';
import { dependenciesFirst } from '../base/order.js';
import * as fs from '../host/fs.js';
import { ContractBroken, listOf, tableOf } from '../plugins/lua-values.js';
import type { ProjectPlugin } from '../plugins/project-plugin.js';
import type { Build } from './build.js';
import { scannedFiles, withPluginIn } from './plugin.js';

/** One unit of a plugin's build: the files that it reads and the files that it makes. */
export interface Product {
  /** The product's position in the list that `discover` returned, counting from 1. */
  index: number;
  inputs: string[];
  outputs: string[];
  /** The other members of the product's Lua table, as canonical JSON. */
  rest: string;
}

/** Asks a plugin for its products, and orders them so that each comes after the products whose outputs it reads. */
export async function discoverProducts(plugin: ProjectPlugin, build: Build): Promise<Product[]> {
  const { root } = build.setup;
  const found = await plugin.call(':discover', root, scannedFiles(build));
  if (!Array.isArray(found)) throw new ContractBroken('discover must return a list of products');
  const products = found.map((value, position): Product => {
    const { inputs, outputs, ...rest } = tableOf(value, 'each product');
    const [read, made] = [listOf(inputs, "a product's inputs"), listOf(outputs ?? [], "a product's outputs")].map(
      (files) => files.map((file) => path.resolve(root, file)),
    );
    return { index: position + 1, inputs: read!, outputs: made!, rest: canonicalJson(rest) };
  });
  const makers = new Map<string, Product>();
  for (const product of products)
    for (const file of product.outputs)
      if (memo(makers, file, () => product) !== product) throw new ContractBroken(`two products make ${file}`);

  const makersFor = (product: Product): Product[] =>
    product.inputs.flatMap((file) => makers.get(file) ?? []).filter((maker) => maker !== product);
  return dependenciesFirst(products, makersFor, ({ outputs }) => {
    throw new ContractBroken(`its products form a cycle through ${outputs[0]}`);
  });
}

/** Cleans each product of a plugin with the plugin's `clean`, or by removing the outputs if it has no `clean`. */
export function cleanProducts(build: Build, name: string): Promise<void> {
  return withPluginIn(build, name, async (plugin) => {
    const hasOwn = await plugin.call(':defines', 'clean');
    for (const product of await discoverProducts(plugin, build))
      await (hasOwn ? plugin.call(':with_product', 'clean', product.index) : removeOutputs(product));
  });
}

/** Removes a product's outputs, except any that is also one of its inputs. */
export function removeOutputs({ inputs, outputs }: Product): void {
  for (const file of outputs) if (!inputs.includes(file)) fs.rmSync(file, { force: true });
}
