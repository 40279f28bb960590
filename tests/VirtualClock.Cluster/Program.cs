// The two halves of .ci/cluster: a worker that logs its firings to a folder, and the check of those logs.
using VirtualClock.Cluster;

return args switch
{
    ["work", var folder, var connectionString, var version] => await Worker.RunAsync(folder, connectionString, version),
    ["check", var folder] => new Audit(folder).Run(),
    _ => throw new ArgumentException("run .ci/cluster, which starts this program"),
};
