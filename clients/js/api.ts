import type * as z from 'zod/mini';
import type { ApiRoute } from '../../infra/declaration/service.ts';

type NameOf<Route> = Route extends { method: infer Method extends string; path: infer Path extends string }
  ? `${Method} ${Path}`
  : never;
type Routes = { [Route in ApiRoute as NameOf<Route>]: Route };

/** Such as `'POST /v1/views'`. */
export type RouteName = keyof Routes;

type Part<Name extends string, Schema> = [NonNullable<Schema>] extends [never]
  ? { [Key in Name]?: undefined }
  : Record<never, never> extends z.input<NonNullable<Schema>>
    ? { [Key in Name]?: z.input<NonNullable<Schema>> }
    : { [Key in Name]: z.input<NonNullable<Schema>> };

export type Input<Name extends RouteName> = Part<'params', Routes[Name]['params']> &
  Part<'query', Routes[Name]['query']> &
  Part<'body', Routes[Name]['body']>;

export type Output<Name extends RouteName> = [NonNullable<Routes[Name]['response']>] extends [never]
  ? undefined
  : z.output<NonNullable<Routes[Name]['response']>>;

export type ListName = {
  [Name in RouteName]: Output<Name> extends { items: unknown[]; nextCursor: string | null } ? Name : never;
}[RouteName];

export type Item<Name extends RouteName> = Output<Name> extends { items: (infer Entry)[] } ? Entry : never;
