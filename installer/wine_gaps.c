/* What Wine 8 lacks and our libraries need. It goes into the Wine prefix, never into the installer. */
#include <windows.h>
#include <ntsecapi.h>

/* As bcryptprimitives.dll: Rust's standard library takes its random numbers from here. */
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *buffer, SIZE_T length)
{
    return RtlGenRandom(buffer, (ULONG)length);
}

/* As the WinRT class UISettings, which Qt asks for the system's colours. The class and its factory
   each have the six methods of IInspectable and then the one that Qt calls. */
struct object { const void *const *methods; };
struct colour { BYTE alpha, red, green, blue; };
enum { BACKGROUND, FOREGROUND };

static HRESULT WINAPI as_any_interface(struct object *self, REFIID wanted, struct object **result)
{
    *result = self;
    return S_OK;
}

static ULONG WINAPI never_freed(struct object *self) { return 1; }
static HRESULT WINAPI unsupported(struct object *self) { return E_NOTIMPL; }

#define INSPECTABLE as_any_interface, never_freed, never_freed, unsupported, unsupported, unsupported

static HRESULT WINAPI get_colour(struct object *self, int which, struct colour *result)
{
    const struct colour white = {255, 255, 255, 255}, black = {255, 0, 0, 0}, accent = {255, 34, 102, 196};
    *result = which == BACKGROUND ? white : which == FOREGROUND ? black : accent;
    return S_OK;
}

static HRESULT WINAPI make_settings(struct object *self, struct object **result)
{
    /* The last two add and remove a handler for changes of colour. */
    static const void *const methods[] = {INSPECTABLE, get_colour, unsupported, unsupported};
    static struct object settings = {methods};
    *result = &settings;
    return S_OK;
}

__declspec(dllexport) HRESULT WINAPI DllGetActivationFactory(void *class_name, struct object **result)
{
    static const void *const methods[] = {INSPECTABLE, make_settings};
    static struct object factory = {methods};
    *result = &factory;
    return S_OK;
}
