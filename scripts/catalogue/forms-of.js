import { listOf } from './recipes.js';

/** Returns the forms in which a recipe is proven. Each has a linkage, a profile and the features that are on. */
export function formsOf({ data }) {
  const features = data.features || {};
  const all = Object.keys(features);
  const defaults = new Set(all.filter((name) => features[name].default === 'true'));
  for (const name of defaults) for (const other of listOf(features[name]?.requires)) defaults.add(other);

  const offered = ['static', 'shared'].filter((kind) => !data.linkages || listOf(data.linkages).includes(kind));
  const form = (linkage, profile, choice) => ({
    name: `${linkage ?? 'headers'}-${profile}-${choice}`,
    linkage,
    profile,
    features: choice === 'all' ? all : [...defaults],
  });
  if (data.heavy === 'true') return [form(offered[0], 'release', 'default')];
  const first = form(offered[0], 'release', 'all');
  if (offered.length < 2 && defaults.size === all.length) return [first];
  return [first, form(offered.at(-1), offered.length > 0 ? 'debug' : 'release', 'default')];
}
