// The server looks through only so many people for one answer. This asks on until a page is full.
import { useEffect, useState } from "preact/hooks";

import { api, asApiError, withQuery, type ApiError, type List, type Query } from "../../api/client";
import { useResource, type Freshness, type Pages } from "../../api/resource";
import { kept } from "../../app/place";

const PAGE_SIZE = 50;

export function useFullPages<T>(route: string, filter: Query, freshness?: Freshness): Pages<T> {
  const list = withQuery(route, filter);
  const [trail, setTrail] = kept(`pages of ${route}`, { list, cursors: [] as (string | number)[] });
  const cursors = trail.list === list ? trail.cursors : [];
  const part = (after: string | number | undefined, limit: number) =>
    withQuery(route, { ...filter, limit, after });
  const first = useResource<List<T>>(part(cursors.at(-1), PAGE_SIZE), freshness);
  const [full, setFull] = useState<{ data?: List<T>; error?: ApiError }>({});

  useEffect(() => {
    let wanted = true;
    async function fill(start: List<T>): Promise<void> {
      let data = start;
      while (wanted && data.next !== undefined && data.items.length < PAGE_SIZE) {
        const more = await api.get<List<T>>(part(data.next, PAGE_SIZE - data.items.length));
        data = { ...more, items: [...data.items, ...more.items] };
      }
      if (wanted) setFull({ data });
    }
    if (first.data)
      fill(first.data).catch((error: unknown) => wanted && setFull({ error: asApiError(error) }));
    return () => {
      wanted = false;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- another filter brings other data
  }, [first.data]);

  const next = full.data?.next;
  const hasNext = next !== undefined && next !== cursors.at(-1);
  return {
    data: first.data && full.data,
    error: first.error ?? full.error,
    reload: first.reload,
    number: cursors.length + 1,
    size: PAGE_SIZE,
    previous: cursors.length ? () => setTrail({ list, cursors: cursors.slice(0, -1) }) : undefined,
    next: hasNext ? () => setTrail({ list, cursors: [...cursors, next] }) : undefined,
  };
}
