using Fuzz;

Action<byte[]> target = args[0] switch
{
    "paths" => Targets.Paths,
    "seal" => Targets.Seal,
    "form" => Targets.Form,
    _ => throw new ArgumentException("The target is paths, seal or form."),
};

// With a file, runs that one input, to show a finding's exception.
if (args is [_, var file])
{
    target(File.ReadAllBytes(file));
    return;
}

SharpFuzz.Fuzzer.Run(input =>
{
    using var bytes = new MemoryStream();
    input.CopyTo(bytes);
    target(bytes.ToArray());
});
