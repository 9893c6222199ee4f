/** Counts, from now on, the records that a store gives out and its writes, in the collections that `isCounted` picks. */
export function countCost(store, isCounted = () => true) {
  const cost = { records: 0, bytes: 0, writes: 0 };
  for (const method of ['get', 'find', 'insert', 'replace']) {
    const plain = store[method];
    store[method] = async (name, ...args) => {
      const result = await plain(name, ...args);
      if (!isCounted(name)) return result;
      if (method === 'insert' || method === 'replace') cost.writes++;
      else
        for (const { body } of [result ?? []].flat()) {
          cost.records++;
          cost.bytes += body.length;
        }
      return result;
    };
  }
  return cost;
}
