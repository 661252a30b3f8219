using System.Buffers;
using System.Reflection;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>One request's named values: in the model bag, and in the page's properties of the same names.</summary>
internal sealed class PageValues(object page, PageMembers members, IDictionary<string, object?> viewData)
{
    private HashSet<object>? _created;

    public object Page => page;

    public ModelBag Bag { get; } = new(viewData);

    /// <summary>The names that flash or session supplied, whose hooks are skipped.</summary>
    public HashSet<string> Restored => field ??= new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Notes an object that Prebind has created because nothing loads it.</summary>
    public void NoteCreated(object instance)
    {
        _created ??= new HashSet<object>(IdentityComparer.Instance);
        _created.Add(instance);
    }

    public bool HasCreated(object instance) => _created?.Contains(instance) == true;

    /// <summary>Puts a value into the bag and the page property of its name. False for a null that the property does not allow.</summary>
    public bool Publish(string name, object? value)
    {
        Bag.Add(name, value);
        return members.TryAssign(page, name, value);
    }

    /// <summary>Gives the page's properties what flash and session have put into the bag.</summary>
    public void PublishRestored()
    {
        if (Bag.Count == 0)
        {
            return;
        }

        foreach (var (name, value) in Bag.ToArray())
        {
            Restored.Add(name);
            Publish(name, value);
        }
    }

    public object? PropertyValue(string name) => members.Find(name)?.GetValue(page);

    /// <summary>The object in the bag; else the page property's own, or a new one. A hook may replace a new one in either place.</summary>
    public object Supply(string name, TypeModel type, EntityStore store)
    {
        var bagged = Bag.Get<object>(name);
        if (bagged is not null && !type.Type.IsInstanceOfType(bagged))
        {
            throw new InvalidOperationException($"The model bag's `{name}` is a `{bagged.GetType().Name}`, not a `{type.Type.Name}`.");
        }

        var value = bagged;
        if (bagged is null || HasCreated(bagged))
        {
            var own = PropertyValue(name);
            value = type.Type.IsInstanceOfType(own) ? own : bagged ?? store.CreateProxy(type) ?? type.Create();
        }

        if (bagged is null)
        {
            NoteCreated(value!);
        }

        Publish(name, value);
        return value!;
    }

    /// <summary>Fills the <c>[FromModel]</c> properties. False where one that is required has no value.</summary>
    /// <param name="needs">The properties.</param>
    /// <param name="lateHooks">The <c>[BeforeRender]</c> hooks. A property that one of them supplies waits for it.</param>
    /// <param name="haveRun">Whether they have run.</param>
    public bool FillProperties((PropertyInfo Property, Need Need)[] needs, LoadStep[] lateHooks, bool haveRun)
    {
        foreach (var (property, need) in needs)
        {
            var value = Bag.Get<object>(need.Name);
            var comesLate = lateHooks.Any(step => step.IsSupplierOf(need.Name));
            if (value is not null && (!haveRun || comesLate || property.GetValue(page) is null))
            {
                property.SetValue(page, value);
            }
            else if (value is null && !need.IsOptional && (haveRun || !comesLate))
            {
                return false;
            }
        }

        return true;
    }
}
