function outputs = solve(name, inputs)
% Run a routine that has callbacks, and return all its outputs in a cell array.
% Each answer is a task, as in answers.py; callbacks.py decides them. The loop calls as little as it
% can, since each call shows in the cost of a callback.
  [inputs, user] = take_user(inputs);
  held = [inputs, {user}];
  depth = numel(dbstack);
  words = encode(depth, [name, ' ', pwd], inputs);
  by_name = [];
  derivatives = [];
  reply = {0, [], [], []};  % the flag, the values, the derivatives and user
  may_be_any_class = [true, false, false];
  while 1
    task = bridge('ask', words, held);
    [action, callback, is_name, place, order, inputs] = task{:};
    if is_name
      if isempty(by_name) && in_octave()
        % Made two frames up, this can find the caller's subfunctions by name, and not ours.
        by_name = evalin('caller', 'evalin(''caller'', ''@(varargin) feval(varargin{:})'')');
      elseif isempty(by_name)
        by_name = evalin('base', '@(varargin) feval(varargin{:})');  % MATLAB's cannot be nested.
      end
      inputs = [{callback}, inputs]; %#ok<AGROW>
      callback = by_name;
    end

    if action == 4
      [flag, values, derivatives, held{place}] = callback(inputs{:});
    elseif action == 3
      [values, held{place}, flag] = callback(inputs{:});
    elseif action == 2
      [values, flag] = callback(inputs{:});
      held{place} = [];
    elseif action == 0
      outputs = inputs;
      return
    elseif action == 1
      [reply{order}] = callback(inputs{:});
      [flag, values, derivatives, held{place}] = reply{:};
    elseif action == 5
      try
        [reply{order}] = callback(inputs{:});
      catch failure
        held{place} = failure;
        words = encode(depth, '', {failure.identifier});
        continue
      end
      [flag, values, derivatives, held{place}] = reply{:};
    else
      rethrow(inputs{1});
    end

    outputs = {flag, values, derivatives};
    if cellfun('isreal', outputs) & (cellfun('isclass', outputs, 'double') | may_be_any_class) & ...
       isscalar(flag) %#ok<AND2>
      [m, n] = size(values);
      [p, q] = size(derivatives);
      header = [7 + m * n + p * q, depth, 0, m, n, p, q, double(flag)];
      words = [header'; values(:); derivatives(:)];
    else
      words = encode(depth, '', outputs);
    end
  end
end

function [inputs, user] = take_user(inputs)
% Keep user back from the trailing 'name', value pairs: it may be of any type and size.
  user = [];
  for k = numel(inputs) - 1:-2:3
    if ~ischar(inputs{k}) && ~isstring(inputs{k})
      return
    elseif strcmpi(inputs{k}, 'user')
      user = inputs{k + 1};
      inputs{k + 1} = [];
      return
    end
  end
end
