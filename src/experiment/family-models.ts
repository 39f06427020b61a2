import { modelHash } from "../model/hash";
import { propertiesOf } from "../model/properties";
import type { Model } from "../model/types";
import { buildModel, buildWithin } from "../run/build";
import { InputError, LimitError } from "../support/errors";
import { type Limits, now, started } from "../support/limits";
import type { Params, SweepFamily } from "./sweep-options";

export type Builder = Exclude<SweepFamily, string>;

export interface Built {
  readonly model: Model;
  readonly hash: string;
  readonly familyHash?: string;
  readonly seconds: number;
  /** About the family. */
  readonly warnings: readonly string[];
}

/** Building reached a limit. The name and the properties are those of another size, if there was one. */
export interface Unbuilt {
  readonly limit: LimitError;
  readonly name: string;
  readonly properties?: readonly string[];
  readonly seconds: number;
}

/** A family is known by its model at the first of these sizes that it has. */
const TELLING_SIZES = [2, 3, 4];

export const ONE_SIZE = "has one size";

export function oneSizeWarning(name: string, one: number, other: number): string {
  return `${name} ${ONE_SIZE} for n = ${Math.min(one, other)} and n = ${Math.max(one, other)}: both give the same model`;
}

/** A family's models for one choice of parameters, each built under the limits. */
export class FamilyModels {
  private familyHash?: Promise<string | undefined>;
  private latest?: { readonly n: number; readonly name: string; readonly properties: readonly string[] };
  private firstName?: string;
  private namesVary = false;
  /** By the hash that each model would have under the first one's name. */
  private readonly seen = new Map<string, { readonly n: number; warning?: string }>();

  constructor(
    private readonly builder: Builder,
    private readonly params: Params,
    private readonly limits: Limits,
  ) {}

  async at(n: number): Promise<Built | Unbuilt> {
    const startedAt = now();
    const limits = started(this.limits);
    try {
      const { model, hash, key } = await this.build(n, limits);
      const seconds = now() - startedAt;
      this.latest = { n, name: model.name, properties: propertiesOf(model).map(({ name }) => name) };
      const familyHash = await (this.familyHash ??= this.identify(n, hash, limits));
      const { warning } = this.seen.get(key)!;
      return { model, hash, familyHash, seconds, warnings: warning ? [warning] : [] };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return { limit: error, name: this.nameAt(n), properties: this.latest?.properties, seconds: now() - startedAt };
    }
  }

  /** For a model that there is not. It must stand in the same line of a chart as the others. */
  private nameAt(n: number): string {
    if (!this.latest) return this.builder.name || "family";
    const { name, n: size } = this.latest;
    return this.namesVary ? name.replace(new RegExp(`(.*)(?<!\\d)${size}(?!\\d)`), (_, start) => start + n) : name;
  }

  private async identify(n: number, hash: string, limits: Limits): Promise<string | undefined> {
    for (const size of TELLING_SIZES) {
      const told = size === n ? { hash } : await this.build(size, limits).catch(() => undefined);
      if (told) return told.hash.slice(0, 16);
    }
    return undefined;
  }

  private async build(n: number, limits: Limits): Promise<{ model: Model; hash: string; key: string }> {
    const { builder, params } = this;
    // An empty object would displace the default in `(n, modulus = 4) => …`.
    const wanted = builder.length > 1 || Object.keys(params).length > 0;
    const call = (): unknown => (wanted ? builder(n, { ...params }) : (builder as (n: number) => unknown)(n));
    const model = await buildModel(limits, call, `What the family returns for size ${n}`);
    if (propertiesOf(model).length === 0)
      throw new InputError(`${model.name} states no property, so there is nothing to sweep.`);
    const name = (this.firstName ??= model.name);
    this.namesVary ||= name !== model.name;
    const [hash, key = hash] = await buildWithin({ ...limits, memoryMb: undefined }, () =>
      name === model.name ? [modelHash(model)] : [modelHash(model), modelHash({ ...model, name })],
    );
    const first = this.seen.get(key) ?? { n };
    if (first.n !== n) first.warning ??= oneSizeWarning(name, first.n, n);
    this.seen.set(key, first);
    return { model, hash, key };
  }
}
