using FastTrr.IO.Storage;

namespace FastTrr.Tests.Support;

/// <summary>A disk on which the chosen steps fail, counted from 0, for as long as it is not disposed.</summary>
internal sealed class FailingDisk : Disk, IDisposable
{
    private readonly Disk before = Current;
    private readonly Func<int, bool> failsAt;
    private int steps;

    public FailingDisk(Func<int, bool> failsAt)
    {
        this.failsAt = failsAt;
        Current = this;
    }

    /// <summary>The kinds of step that have failed.</summary>
    public List<string> Failures { get; } = [];

    public override FileStream Create(string path) => Fails("write") ? new FullFile(path) : base.Create(path);

    public override void Flush(FileStream file)
    {
        if (Fails("flush"))
        {
            file.SetLength(0);
            throw new IOException("Disk quota exceeded");
        }

        file.Flush();
    }

    public override void Rename(string from, string to)
    {
        FailIfDue();
        base.Rename(from, to);
    }

    public override void Exchange(string from, string to, string keepAs)
    {
        FailIfDue();
        base.Exchange(from, to, keepAs);
    }

    public void Dispose() => Current = before;

    private void FailIfDue()
    {
        if (Fails("rename"))
        {
            throw new IOException("Input/output error");
        }
    }

    private bool Fails(string kind)
    {
        bool fails = failsAt(steps);
        steps++;
        if (fails)
        {
            Failures.Add(kind);
        }

        return fails;
    }

    /// <summary>Takes half of what it is first given. A derived stream's other overloads lead to this one.</summary>
    private sealed class FullFile(string path) : FileStream(path, FileMode.Create, FileAccess.Write)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            base.Write(buffer, offset, count / 2);
            throw new IOException("No space left on device");
        }
    }
}
