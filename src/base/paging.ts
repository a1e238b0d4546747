/** Which part of a list is wanted. */
export interface ListQuery {
  search?: string;
  /** Starts at 1. */
  page?: number;
  /** 25 unless set. */
  pageSize?: number;
}

/** One part of a list. */
export interface Page<Item> {
  items: Item[];
  page: number;
  hasMore: boolean;
}

export async function everyPage<Item>(list: (query: ListQuery) => Promise<Page<Item>>): Promise<Item[]> {
  const all: Item[] = [];
  for (let page = 1; ; page += 1) {
    const { items, hasMore } = await list({ page, pageSize: 5000 });
    all.push(...items);
    if (!hasMore) return all;
  }
}
