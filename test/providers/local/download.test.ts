import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { DEFAULT_LOCAL_MODEL, NoLocalModel, openLocalModel } from "../../../src/providers/local";
import { cacheFolder, makeAlone } from "../../../src/providers/local/cache-folder";
import { ensureFiles } from "../../../src/providers/local/files";
import { hubSegments } from "../../../src/providers/local/hub";
import { CONTENT, HUB_MODEL } from "./mock-hub";
import { newUser, temporaryFolder, type User } from "./user";

const source = { hub: HUB_MODEL };
const folderOf = (user: User): string => join(user.home, "models", "acme", "tiny-GGUF");
const isWhole = (user: User): boolean => readFileSync(join(folderOf(user), "tiny.gguf")).equals(CONTENT);
const storeRequests = (user: User) => user.hub.requests.filter((request) => request.to === "store");

test("the user sees the size before any content is fetched, and then the progress", async () => {
  const user = await newUser();
  user.allowDownload.mockImplementation(async () => storeRequests(user).length === 0);
  await openLocalModel(source, user);
  expect(user.allowDownload.mock.calls).toEqual([
    [[{ what: HUB_MODEL, bytes: CONTENT.length, folder: folderOf(user) }]],
  ]);
  expect(user.onDownload).toHaveBeenLastCalledWith({ what: HUB_MODEL, done: CONTENT.length, total: CONTENT.length });
  expect(readdirSync(folderOf(user))).toEqual(["tiny.gguf"]);
  expect(isWhole(user)).toBe(true);
});

test("a second use asks nothing and sends nothing", async () => {
  const user = await newUser();
  await openLocalModel(source, user);
  user.hub.requests.length = 0;
  await openLocalModel(source, { ...user, allowDownload: undefined });
  expect(user.hub.requests).toEqual([]);
});

test("roles that open one model together share one question", async () => {
  const user = await newUser();
  await Promise.all([openLocalModel(source, user), openLocalModel(source, user)]);
  expect(user.allowDownload).toHaveBeenCalledOnce();
});

test("two runs at once download it once", async () => {
  const user = await newUser();
  await Promise.all([ensureFiles(source, user, __filename), ensureFiles(source, user, __filename)]);
  expect(storeRequests(user)).toHaveLength(1);
  expect(isWhole(user)).toBe(true);
});

test("a no leaves nothing on disk", async () => {
  const user = await newUser();
  user.allowDownload.mockResolvedValue(false);
  const opened = openLocalModel(source, user);
  await expect(opened).rejects.toBeInstanceOf(NoLocalModel);
  await expect(opened).rejects.toThrow(/\(1 MB\) was declined.*`path`.*endpoint/);
  expect(readdirSync(user.home)).toEqual([]);
});

test("with nobody to ask, no request is made", async () => {
  const user = await newUser();
  const opened = openLocalModel(source, { ...user, allowDownload: undefined });
  await expect(opened).rejects.toBeInstanceOf(NoLocalModel);
  await expect(opened).rejects.toThrow(/--yes.*`path`.*endpoint/);
  expect(user.hub.requests).toEqual([]);
});

test("with no network, the error says so", async () => {
  const offline = () => Promise.reject(new TypeError("fetch failed", { cause: new Error("ENOTFOUND") }));
  const opened = openLocalModel(source, { ...(await newUser()), fetch: offline });
  await expect(opened).rejects.toBeInstanceOf(NoLocalModel);
  await expect(opened).rejects.toThrow(/Cannot reach 127\.0\.0\.1.*ENOTFOUND/);
});

test("the token follows a redirect within the hub, and none out of it", async () => {
  const user = await newUser();
  user.env.HF_TOKEN = "secret";
  await openLocalModel({ hub: "renamed/tiny-GGUF/tiny.gguf" }, user);
  const sent = new Set(user.hub.requests.map(({ to, headers }) => `${to}: ${headers.authorization}`));
  expect([...sent]).toEqual(["hub: Bearer secret", "store: undefined"]);
});

test.each([
  ["continues where it stopped", false],
  ["starts again if the server ignores ranges", true],
])("a broken download %s", async (_, ignoresRange) => {
  const user = await newUser();
  user.hub.failure = { after: 1000, how: "drop" };
  await expect(openLocalModel(source, user)).rejects.toThrow(/broke off.*Run again/);
  expect(existsSync(join(folderOf(user), "tiny.gguf"))).toBe(false);
  Object.assign(user.hub, { failure: undefined, ignoresRange });
  await openLocalModel(source, user);
  expect(storeRequests(user).at(-1)?.headers.range).toBe("bytes=1000-");
  expect(isWhole(user)).toBe(true);
});

test("cancelling keeps what has arrived, and releases the lock", async () => {
  const user = await newUser();
  const cancel = new AbortController();
  user.hub.failure = { after: 1000, how: "stall" };
  user.onDownload.mockImplementation(() => cancel.abort());
  await expect(openLocalModel(source, { ...user, signal: cancel.signal })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(readdirSync(folderOf(user)).map((name) => statSync(join(folderOf(user), name)).size)).toEqual([1000]);
});

test.each([
  ["a wrong byte", Buffer.from(CONTENT).fill(0, 500, 501)],
  ["a byte too many", Buffer.concat([CONTENT, Buffer.alloc(1)])],
])("a download with %s is deleted", async (_, stored) => {
  const user = await newUser();
  user.hub.stored = stored;
  await expect(openLocalModel(source, user)).rejects.toThrow(/arrived damaged/);
  expect(readdirSync(folderOf(user))).toEqual([]);
});

test.each([
  ["acme/tiny-GGUF/other.gguf", /has no file acme\/tiny-GGUF\/other.gguf/],
  ["gated/tiny-GGUF/tiny.gguf", /status 401.*HF_TOKEN/],
  ["acme/tiny-GGUF", /owner\/repo\/file.gguf/],
  ["acme/../../tiny.gguf", /owner\/repo\/file.gguf/],
  ["acme/big/big-00001-of-00003.gguf", /one piece/],
])("the name %s fails before any question", async (hub, message) => {
  const user = await newUser();
  await expect(openLocalModel({ hub }, user)).rejects.toThrow(message);
  expect(user.allowDownload).not.toHaveBeenCalled();
});

test.each([
  ["missing.gguf", /no such model/],
  ["notes.gguf", /not a GGUF model/],
  [".", /a folder/],
])("the path %s is a plain problem", async (name, message) => {
  const user = await newUser();
  writeFileSync(join(user.home, "notes.gguf"), "hi");
  const opened = openLocalModel({ path: join(user.home, name) }, user);
  await expect(opened).rejects.toMatchObject({ name: "Problem", message: expect.stringMatching(message) });
});

test("a full disk is named, with the way out", async () => {
  const write = vi.fn().mockRejectedValue(Object.assign(new Error("write"), { code: "ENOSPC" }));
  const made = makeAlone(join(temporaryFolder(), "tiny.gguf"), new AbortController().signal, write);
  await expect(made).rejects.toThrow(/disk is full.*BURNISH_HOME/);
});

test("the cache is in the platform's own place", () => {
  expect(cacheFolder({ HOME: "/u" }, "linux")).toBe(join("/u", ".cache", "burnish"));
  expect(cacheFolder({ XDG_CACHE_HOME: "/x" }, "linux")).toBe(join("/x", "burnish"));
  expect(cacheFolder({ HOME: "/u" }, "darwin")).toBe(join("/u", "Library", "Caches", "burnish"));
  expect(cacheFolder({ LOCALAPPDATA: "/l" }, "win32")).toBe(join("/l", "burnish"));
});

test("the default model has a well-formed name", () => {
  expect(hubSegments(DEFAULT_LOCAL_MODEL)).toHaveLength(3);
});
