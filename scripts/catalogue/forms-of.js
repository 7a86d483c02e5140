import { listOf } from './recipes.js';

/** Says whether a recipe compiles nothing until a feature is switched on, as Boost's does. */
function isHeadersByDefault(data, defaults) {
  return listOf(data.cases).some(({ when, linkages }) => {
    const conditions = listOf(when.features);
    const holds = conditions.length > 0 && conditions.every((name) => name[0] === '!' && !defaults.has(name.slice(1)));
    return holds && linkages !== undefined && listOf(linkages).length === 0;
  });
}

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
    features: { all, default: [...defaults], first: all.slice(0, 1) }[choice],
  });
  if (data.heavy === 'true') return [form(offered[0], 'release', 'default')];
  const first = form(offered[0], 'release', 'all');
  // The default form then has no library to link, so one feature shows that the other linkage works.
  if (isHeadersByDefault(data, defaults)) {
    return [first, form(offered.at(-1), 'debug', 'first'), form(undefined, 'release', 'default')];
  }
  if (offered.length < 2 && defaults.size === all.length) return [first];
  return [first, form(offered.at(-1), offered.length > 0 ? 'debug' : 'release', 'default')];
}
