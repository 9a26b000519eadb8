import { chmodSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { resolveAlone } from "../../src/providers/settings/resolve";
import { burnish } from "../support/cli";
import { serverThat } from "../support/http-server";
import { project, SUITE } from "../support/project";
import { serviceThat } from "../support/services";
import { jsonLines, parcels, perfect } from "../support/sorting-task";

/**
 * The clouds' own chains of credentials, through the built command. Each chain is given credentials in the test's
 * folder, and is told to look for no metadata server.
 */

const NO_METADATA = {
  AWS_EC2_METADATA_DISABLED: "true",
  METADATA_SERVER_DETECTION: "none",
  AZURE_TOKEN_CREDENTIALS: "AzureCliCredential",
};

async function evaluated(model, variables, files = {}) {
  const service = await serviceThat(perfect);
  const user = await project({
    files: { "cases.jsonl": jsonLines(parcels(3)), ...files },
    suite: { model, concurrency: 1 },
    oneModel: true,
  });
  const home = { HOME: user.root, USERPROFILE: user.root, APPDATA: user.root };
  const { code, stdout } = await burnish(user, `eval ${SUITE} --yes`, {
    ...NO_METADATA,
    ...home,
    ...variables(new URL(service.url).origin, user),
  });
  return { code, stdout, requests: service.requests };
}

describe("Bedrock", () => {
  const model = { provider: "bedrock", name: "us.anthropic.claude-sonnet-4-6", region: "eu-west-1" };
  const at = (more) => (origin) => ({ ANTHROPIC_BEDROCK_BASE_URL: origin, ...more });

  test("signs with a profile's keys, and is sent no key of Anthropic's", async () => {
    const files = { ".aws/credentials": "[work]\naws_access_key_id = MADEUPID\naws_secret_access_key = made-up\n" };
    const { code, requests } = await evaluated(
      model,
      at({ AWS_PROFILE: "work", ANTHROPIC_API_KEY: "not-for-aws" }),
      files,
    );
    expect([code, requests.length, requests[0].url]).toEqual([0, 3, "/model/us.anthropic.claude-sonnet-4-6/invoke"]);
    expect(requests[0].headers.authorization).toMatch(
      /^AWS4-HMAC-SHA256 Credential=MADEUPID\/\d+\/eu-west-1\/bedrock\//,
    );
    expect(JSON.stringify(requests[0].headers)).not.toContain("not-for-aws");
  });

  test("takes a Bedrock API key, and reads a stream in AWS's own framing", async () => {
    const { stdout, requests } = await evaluated(
      { ...model, stream: true },
      at({ AWS_BEARER_TOKEN_BEDROCK: "made-up-token" }),
    );
    expect([requests[0].stream, stdout]).toEqual([true, expect.stringContaining("100%")]);
    expect(requests[0].headers.authorization).toBe("Bearer made-up-token");
  });

  test("says how to sign in", async () => {
    const { stdout, requests } = await evaluated(model, at({ AWS_PROFILE: "missing" }));
    expect([requests, stdout]).toEqual([[], expect.stringMatching(/Cannot sign in to AWS.*aws sso login/s)]);
  });
});

describe("Vertex AI", () => {
  test.each([
    ["claude-haiku-4-5@20251001", "anthropic/models/claude-haiku-4-5@20251001:rawPredict"],
    ["gemini-3-flash", "google/models/gemini-3-flash:generateContent"],
  ])("calls %s with a token of the default credentials", async (name, route) => {
    const token_url = await serverThat((_, response) =>
      response
        .writeHead(200, { "content-type": "application/json" })
        .end('{"access_token": "made-up-token", "expires_in": 3600}'),
    );
    const account = {
      type: "external_account",
      audience: "pool",
      subject_token_type: "jwt",
      token_url,
      credential_source: { file: "subject" },
    };
    const { code, requests } = await evaluated(
      { provider: "vertex", name, region: "us-east5", project: "depot" },
      (origin, user) => ({
        ANTHROPIC_VERTEX_BASE_URL: origin,
        GOOGLE_APPLICATION_CREDENTIALS: user.path("account.json"),
      }),
      { "account.json": JSON.stringify(account), subject: "made-up" },
    );
    expect([code, requests[0].url]).toEqual([0, `/v1/projects/depot/locations/us-east5/publishers/${route}`]);
    expect(requests[0].headers.authorization).toBe("Bearer made-up-token");
  });

  test("says how to sign in", async () => {
    const { stdout } = await evaluated(
      { provider: "vertex", name: "gemini-3-flash", project: "depot" },
      (origin, user) => ({
        ANTHROPIC_VERTEX_BASE_URL: origin,
        GOOGLE_APPLICATION_CREDENTIALS: user.path("missing.json"),
      }),
    );
    expect(stdout).toMatch(/Cannot sign in to Google Cloud.*gcloud auth/s);
  });
});

// The stand-in for Azure's program is a script with a shebang.
test.skipIf(process.platform === "win32").each([
  ["chat", 0, ["eyJ-1", "eyJ-2", "eyJ-3"]],
  ["responses", 3600, ["eyJ-1", "eyJ-1", "eyJ-1"]],
])("Azure, in %s, with Entra ID's tokens that last %i s, gets %j", async (api, seconds, tokens) => {
  const az = `#!/usr/bin/env node
    const fs = require("node:fs");
    fs.appendFileSync(__dirname + "/asked", "x");
    const accessToken = "eyJ-" + fs.statSync(__dirname + "/asked").size;
    console.log(JSON.stringify({ accessToken, expires_on: Math.floor(Date.now() / 1000) + ${seconds} }));`;
  const variables = (origin, user) => {
    chmodSync(user.path("bin/az"), 0o755);
    return { AZURE_OPENAI_ENDPOINT: origin, PATH: user.path("bin") + path.delimiter + process.env.PATH };
  };
  const { requests } = await evaluated({ provider: "azure", name: "mine", api, auth: "entra" }, variables, {
    "bin/az": az,
  });
  expect(requests.map(({ headers }) => headers.authorization)).toEqual(tokens.map((token) => `Bearer ${token}`));
});

describe("a cloud's credentials go to no address that a project names", () => {
  test.each([
    [{ provider: "bedrock", name: "claude-x", baseUrl: "https://gateway.example" }, []],
    [{ provider: "vertex", name: "claude-x" }, [{ ANTHROPIC_VERTEX_BASE_URL: "https://gateway.example" }]],
  ])("%j, with the .env files %j", (setting, dotEnvs) => {
    expect(() => resolveAlone(setting, {}, { env: {}, dotEnvs }, ".")).toThrow(/your credentials would go there/);
  });

  test("nor does a token of Entra ID", async () => {
    const user = await project({ model: { provider: "azure", auth: "entra" } });
    await expect(user.evaluate()).rejects.toThrow(/is not Azure's/);
    expect(user.endpoint.requests).toEqual([]);
  });
});
