function varargout = e54nfu(varargin)
% E54NFU  The qphess of e04nf for an h that holds the Hessian, or its factor.
%
%   [hx, user, iwsav] = e54nfu(n, jthcol, h, ldh, x, user, iwsav)
%
% Passing its name is quicker than passing a handle to it.
%
% See also e04nf.
  varargout = call('e54nfu', varargin);
end
