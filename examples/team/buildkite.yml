# For agents that have Needy, the writer policy, and NEEDY_SIGNING_KEY from their environment hook.
steps:
  - label: Plan the libraries
    branches: main
    command: |
      set -e
      needy plan --profile release --profile debug --strict-cache --json > plan.json
      node prebuild-in-waves.js < plan.json | buildkite-agent pipeline upload
