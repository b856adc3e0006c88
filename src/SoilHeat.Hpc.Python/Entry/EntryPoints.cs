using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Python.Entry;

/// <summary>Where a call stands. Python owns it, so that it can close a call wherever an interrupt strikes.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CallState
{
    /// <summary>Of the <see cref="Call"/>; 0 before the start, after the close, and if it could not start.</summary>
    public nint Handle;

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Progress;

    /// <summary>JSON in UTF-8, ended by a zero byte; 0 until the call is done.</summary>
    public nint Reply;
}

/// <summary>
/// All that Python calls. Python sees Ctrl-C only between calls, so it starts the work and then waits in short turns.
/// An exception that left one of these would end the interpreter.
/// </summary>
internal static unsafe class EntryPoints
{
    /// <summary>Starts a request, which is JSON in UTF-8. Brief work is done on return.</summary>
    [UnmanagedCallersOnly]
    public static void Start(CallState* state, byte* request, long length)
    {
        try
        {
            var call = new Call();
            state->Handle = GCHandle.ToIntPtr(GCHandle.Alloc(call));
            call.Start(new ReadOnlySpan<byte>(request, checked((int)length)));
            state->Reply = call.Reply;
        }
        catch (Exception)
        {
            // A call answers its own failures, so this is a lack of memory or threads, which a handle of 0 tells.
            Release(state);
        }
    }

    /// <summary>Waits for the reply, at most so long.</summary>
    [UnmanagedCallersOnly]
    public static void Wait(CallState* state, int milliseconds)
    {
        var call = (Call)GCHandle.FromIntPtr(state->Handle).Target!;
        call.Wait(milliseconds);
        state->Progress = call.Progress;
        state->Reply = call.Reply;
    }

    /// <summary>Stops the work and frees the reply. On return, nothing uses Python's memory any more.</summary>
    [UnmanagedCallersOnly]
    public static void Close(CallState* state) => Release(state);

    private static void Release(CallState* state)
    {
        if (state->Handle == 0)
        {
            return;
        }

        var handle = GCHandle.FromIntPtr(state->Handle);
        ((Call)handle.Target!).Dispose();
        handle.Free();
        *state = default;
    }
}
