# edupop build --target probabilistic -- --workflow-profile slurm
# It needs the extra `slurm`, and a working folder that the nodes share. See docs/usage.md.
executor: slurm
jobs: 50
local-cores: 1
latency-wait: 60 # seconds for a node's files to show on a network file system
slurm-status-command: squeue # sacct needs an accounting database, which not every cluster has
default-resources:
  runtime: 15 # minutes, for the rules that state none
  # A rule's mem_mb is that of its script alone. On a node, two Snakemake processes start the
  # script and count too. The plugin prefers this resource, which the draws set by their batch's size.
  mem_mb_per_cpu: 2000

# A workflow profile takes the place of profiles/default, so its settings are repeated here.
scheduler: greedy
force-use-threads: true
rerun-triggers: [mtime, params, input]
max-checksum-file-size: 1GB
nolock: true
rerun-incomplete: true
shared-fs-usage:
  [persistence, input-output, software-deployment, software-deployment-cache, sources,
   storage-local-copies]
