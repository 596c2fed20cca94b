function outputs = set_option(name, inputs)
% Run an option setter, or recall its outputs, since a loop of solves repeats the same calls.
% Python adds an output that says whether the call did nothing but return the others.
  persistent texts sums calls newest

  try
    % The integers include checksums of both arrays, so their sum nearly always finds the one call.
    total = sum(inputs{end - 1}) + sum(cellfun('prodofsize', inputs));
    for k = find(strcmp(inputs{1}, texts) & sums == total, 1)
      [old_name, old_inputs, outputs] = calls{k}{:};
      is_same = strcmp(name, old_name);
      for j = 2:numel(inputs)
        if inputs{j} == old_inputs{j}
          continue
        end
        is_same = 0;
      end
      if is_same
        return
      end
      texts{k} = [];
    end
  catch
    total = [];  % The routine will say what is wrong.
  end

  outputs = bridge('ask', encode(0, [name, ' ', pwd], inputs), inputs);
  if outputs{end} && isscalar(total)
    if isempty(newest) || newest == 100  % about 2 MB
      newest = 0;
    end
    newest = newest + 1;
    texts{newest} = char(inputs{1});
    sums(newest) = double(total);
    calls{newest} = {name, inputs, outputs(1:end - 1)};
  end
  outputs(end) = [];
end
