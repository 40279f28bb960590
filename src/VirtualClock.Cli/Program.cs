using VirtualClock.Cli;

return await Tool.RunAsync(args, SystemTerminal.Open());
