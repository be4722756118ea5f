// Makes a temporary project a Git repository.
import { execFileSync } from "node:child_process";
import type { Project } from "./project.js";

export const git = (app: Project, ...args: string[]) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
    cwd: app.root,
    env: app.environment(),
    encoding: "utf8",
    stdio: "pipe",
  });

/** Commits all of the project, and starts its repository if it has none. */
export function commit(app: Project) {
  app.write({ ".gitignore": "node_modules\n" });
  git(app, "init", "--quiet", "--initial-branch=main");
  git(app, "add", "--all");
  git(app, "commit", "--quiet", "--allow-empty", "--message=all");
  return app;
}
