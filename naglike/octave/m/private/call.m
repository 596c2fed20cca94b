function outputs = call(name, inputs)
% Run a routine that has no callbacks, and return all its outputs in a cell array.
  switch name
    case {'e04ue', 'e04ur', 'e04wf', 'e04wg', 'e04wh'}
      outputs = set_option(name, inputs);
    otherwise
      outputs = bridge('ask', encode(0, [name, ' ', pwd], inputs), inputs);
  end
end
