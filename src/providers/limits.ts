export interface Limits {
  concurrency?: number;
  requestsPerMinute?: number;
  tokensPerMinute?: number;
}
