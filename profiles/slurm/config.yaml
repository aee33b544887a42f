# edupop build --target probabilistic -- --workflow-profile slurm
# It needs the extra `slurm`, and a working folder that the nodes share. See docs/cluster.md.
executor: slurm
jobs: 50
local-cores: 1
latency-wait: 60 # seconds for a node's files to show on a network file system
slurm-status-command: squeue # sacct needs an accounting database, which not every cluster has
default-resources:
  runtime: 15 # minutes, for the rules that state none. Every rule states its memory

# A workflow profile takes the place of profiles/default, so its settings are repeated here.
scheduler: greedy
rerun-triggers: [mtime, params, input]
max-checksum-file-size: 1GB
nolock: true
rerun-incomplete: true
