function varargout = e04wb(varargin)
% E04WB  Initialise e04uf, e04uc, e04us, e04mf, e04nf or e04nc.
%
%   [cwsav, lwsav, iwsav, rwsav, ifail] = e04wb(routine)
%
% routine is the solver's name. The arrays hold its options, each at its default.
%
% See also e04ue, e04ur.
  varargout = call('e04wb', varargin);
end
