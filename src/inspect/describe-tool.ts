import { hostsOf, type ToolEntry, type ToolKind } from '../needs/catalogue/tool-entries.js';

/** A catalogue's toolchain or tool, as `search` and `info` show it. */
export interface ToolDescription {
  name: string;
  kind: ToolKind;
  catalogue: string;
  description: string | null;
  homepage: string | null;
  /** The version that is pinned unless another is asked for. Null stands for the newest. */
  version: string | null;
  hosts: string[];
}

export function describeTool({
  name,
  kind,
  origin,
  description,
  homepage,
  version,
  library,
}: ToolEntry): ToolDescription {
  return {
    name,
    kind,
    catalogue: origin,
    description: description ?? null,
    homepage: homepage ?? null,
    version: version ?? null,
    hosts: hostsOf(library),
  };
}
