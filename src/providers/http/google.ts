import { type AuthClient, GoogleAuth } from "google-auth-library";
import { noCredentials } from "./credentials";

const SCOPE = "https://www.googleapis.com/auth/cloud-platform";

/** Google's Application Default Credentials, with a token that is valid now, and the project to bill. */
export function googleCredentials(
  project: string | undefined,
): () => Promise<{ authClient: AuthClient; project: string }> {
  const auth = new GoogleAuth({ scopes: SCOPE, projectId: project });
  return async () => {
    try {
      const authClient = await auth.getClient();
      await authClient.getRequestHeaders();
      return { authClient, project: await auth.getProjectId() };
    } catch (error) {
      const fix = 'Run "gcloud auth application-default login", and give the model its "project"';
      throw noCredentials("Google Cloud", error, fix);
    }
  };
}
