/** The cache is keyed by a model's address, so a kept suite names one that never changes. It leads nowhere. */
export const ADDRESS = "http://model.invalid/v1";

/** Sends what is meant for that address to a mock. */
export const fetchFrom = (endpoint) => (url, init) => fetch(endpoint.url + String(url).slice(ADDRESS.length), init);
