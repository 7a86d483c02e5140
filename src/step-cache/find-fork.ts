import type { Environment } from '../base/context.js';
import { readState } from '../host/files.js';

/** The parts of a GitHub event that say whose code a job runs. A repository is null once it has been deleted. */
interface GitHubEvent {
  pull_request?: { number?: number; head?: { repo?: { full_name?: string } | null } };
  workflow_run?: { id?: number; head_repository?: { full_name?: string } | null };
  issue?: { number?: number; pull_request?: object };
}

/**
 * Names the fork whose pull request this CI job builds, or returns undefined if the job builds the project's own code.
 * If the CI service doesn't say where a pull request comes from, that pull request counts as a separate fork.
 */
export function findFork(environment: Environment): string | undefined {
  return onBuildkite(environment) ?? onGitHub(environment) ?? onGitLab(environment);
}

function onBuildkite(set: Environment): string | undefined {
  const [source, number] = [set.BUILDKITE_PULL_REQUEST_REPO, set.BUILDKITE_PULL_REQUEST];
  if (source) return ifDifferent(repositoryIn(source), repositoryIn(set.BUILDKITE_REPO ?? ''));
  if (number && number !== 'false') return unknownOrigin(set.BUILDKITE_PIPELINE_SLUG, number);
  // Buildkite can put the fork's owner and a colon before the branch. Git allows no colon in a branch's own name.
  return /^([^:]+):/.exec(set.BUILDKITE_BRANCH ?? '')?.[1];
}

function onGitHub(set: Environment): string | undefined {
  if (!set.GITHUB_ACTIONS && !set.GITHUB_EVENT_NAME && !set.GITHUB_EVENT_PATH) return undefined;
  const own = set.GITHUB_REPOSITORY;
  const event = set.GITHUB_EVENT_PATH ? readState<GitHubEvent>(set.GITHUB_EVENT_PATH) : undefined;
  const { pull_request: request, workflow_run: run, issue } = event ?? {};
  const source = request?.head?.repo?.full_name ?? run?.head_repository?.full_name;
  if (source) return ifDifferent(source, own);
  if (request) return unknownOrigin(own, request.number);
  if (run) return unknownOrigin(own, `run ${run.id}`);
  // A workflow that a comment starts may check out the pull request, but its event doesn't name the source repository.
  if (issue?.pull_request) return unknownOrigin(own, issue.number);
  // A step in a container may get the job's variables but not the event's file, so the variables must decide.
  const mayBeFork =
    set.GITHUB_HEAD_REF || (!event && /^(pull_request|workflow_run|issue_comment)/.test(set.GITHUB_EVENT_NAME ?? ''));
  if (!mayBeFork) return undefined;
  const number = /^refs\/pull\/(\d+)\//.exec(set.GITHUB_REF ?? '')?.[1];
  return unknownOrigin(own, number ?? `run ${set.GITHUB_RUN_ID}`);
}

function onGitLab(set: Environment): string | undefined {
  const source = set.CI_MERGE_REQUEST_SOURCE_PROJECT_PATH;
  if (source) return ifDifferent(source, set.CI_MERGE_REQUEST_PROJECT_PATH || set.CI_PROJECT_PATH);
  const external = set.CI_EXTERNAL_PULL_REQUEST_SOURCE_REPOSITORY;
  if (external) return ifDifferent(external, set.CI_EXTERNAL_PULL_REQUEST_TARGET_REPOSITORY);
  const number = set.CI_MERGE_REQUEST_IID || set.CI_EXTERNAL_PULL_REQUEST_IID;
  return number ? unknownOrigin(set.CI_PROJECT_PATH, number) : undefined;
}

function ifDifferent(source: string, own: string | undefined): string | undefined {
  return source.toLowerCase() === own?.toLowerCase() ? undefined : source.toLowerCase();
}

function unknownOrigin(project: string | undefined, request: string | number | undefined): string {
  return `${project ?? ''}#${request ?? ''}`;
}

/**
 * Returns the `owner/name` in a clone URL. Whole URLs can't be compared, because a pipeline often clones over SSH while
 * its pull requests carry an HTTPS URL.
 */
function repositoryIn(url: string): string {
  return url.replace(/^(\w+:\/\/[^/]*\/|[^/]*:\/?)/, '').replace(/(\.git)?\/*$/, '');
}
