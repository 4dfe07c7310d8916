using System.Net;
using Edge.Console.Input;
using Edge.Console.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Edge.Console.Web;

/// <summary>Receives files. One that states too great a length is refused before any of it is read.</summary>
internal sealed class Uploads(Library library)
{
    private const int MaxAtOnce = 2;

    private int _running;

    public Task<byte[]> ReadAsync(HttpRequest request, int maxBytes) => ReceiveAsync(request, maxBytes, async length =>
    {
        byte[] bytes = new byte[length];
        await request.Body.ReadExactlyAsync(bytes, request.HttpContext.RequestAborted);
        return bytes;
    });

    /// <summary>Saves a file that is too large for memory in a work folder, which lasts until it has been used.</summary>
    public Task<T> UseAsync<T>(HttpRequest request, long maxBytes, string name, Func<WorkFolder, Task<T>> use) =>
        ReceiveAsync(request, maxBytes, async length =>
        {
            // Once as it came, and once unpacked or converted.
            library.CheckRoom(2 * length);
            using WorkFolder work = library.NewWorkFolder();
            await using (FileStream file = File.Create(work.PathOf(name)))
            {
                await request.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
            }

            return await use(work);
        });

    private static string Size(long bytes) => bytes >= 1 << 30 ? $"{bytes >> 30} GB" : $"{bytes >> 10} KB";

    private async Task<T> ReceiveAsync<T>(HttpRequest request, long maxBytes, Func<long, Task<T>> receive)
    {
        long length =
            request.ContentLength ?? throw new RefusalException(HttpStatusCode.LengthRequired, "An upload must state its length.");
        if (length > maxBytes)
        {
            throw new RefusalException(HttpStatusCode.RequestEntityTooLarge, $"That file is over the limit of {Size(maxBytes)}.");
        }

        try
        {
            if (Interlocked.Increment(ref _running) > MaxAtOnce)
            {
                throw new RefusalException(HttpStatusCode.TooManyRequests, "Other uploads are in progress. Try again after them.");
            }

            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
            return await receive(length);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }
}
