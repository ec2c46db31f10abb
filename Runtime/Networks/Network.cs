namespace QModel.CompilerServices;

/// <summary>A model's rates, means and routes at one setting of its parameters.</summary>
public sealed class Network;
